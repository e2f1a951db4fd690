#include "selsp/formats/plant_history.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/about.hpp"
#include "selsp/core/calendar.hpp"
#include "selsp/core/text.hpp"

namespace selsp {
namespace {

/// With one series for each of the plant's products, in their order.
History of_plant(const History& history, const PlantDocument& document, const ProductNames& names,
                 const std::string& file_name,
                 const std::function<void(const std::string&)>& warn) {
  History own{history.timeline,
              names.all(),
              {names.all().size(), std::vector<double>(history.timeline.size())}};
  std::vector<bool> found(names.all().size());
  std::vector<std::string> others;
  std::vector<std::string> respelt;
  for (std::size_t i = 0; i < history.products.size(); ++i) {
    const auto product = names.find(history.products[i]);
    if (!product) others.push_back(history.products[i]);
    if (!product) continue;
    if (found[*product]) respelt.push_back(names.all()[*product]);
    found[*product] = true;
    std::vector<double>& series = own.quantities[*product];
    std::ranges::transform(series, history.quantities[i], series.begin(), std::plus<>());
  }
  std::vector<std::string> missing;
  for (std::size_t n = 0; n < found.size(); ++n) {
    if (found[n]) continue;
    const std::string& name = missing.emplace_back(names.all()[n]);
    // Beside names that match nothing, a product without orders is more likely spelt otherwise.
    if (others.empty() || !document.products[n].values("demand_mean").empty()) continue;
    others.resize(std::min<std::size_t>(others.size(), 50));
    throw InputError(fmt::format(
        "{}: has no orders for '{}'; {}. If it has no demand, give it a demand_mean of 0",
        file_name, name, suggestion(name, others)));
  }
  if (!missing.empty()) warn("has no orders for " + quoted_cells(missing));
  if (!respelt.empty())
    warn("for the plant, the several spellings of these products are added up: " +
         quoted_cells(respelt));
  if (!others.empty())
    warn("products that are not the plant's are left out: " + quoted_cells(others));
  return own;
}

}  // namespace

void attach_history(PlantDocument& document, const PlantOptions& options,
                    const ProductNames& names) {
  const std::string file_name = options.history.string();
  const auto warn = [&](const std::string& message) {
    if (options.tables.warn) options.tables.warn(file_name + ": " + message);
  };
  History history = of_plant(
      options.history_as_read != nullptr
          ? *options.history_as_read
          : read_history(Sheet::load(options.history, options.tables, TableKind::history), &names),
      document, names, file_name, warn);
  DemandFit fit = about(file_name, [&] { return fit_demand(history, document.units); });
  if (options.history_as_read == nullptr) {
    if (!fit.drawable) warn(fit.assumption());
    for (const std::string& warning : fit.warnings()) warn(warning);
  }
  if (!fit.drawable) {
    document.fitted = std::move(fit);
    return;
  }
  for (std::vector<double>& totals : history.quantities)
    document.histories.push_back(evened_totals(history.timeline, std::move(totals)));
  if (history.timeline.period.is_day() && history.timeline.dated)
    document.history_weekday = weekday_of(history.timeline.starts.front());
}

}  // namespace selsp
