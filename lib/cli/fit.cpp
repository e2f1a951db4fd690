#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/error.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {
namespace {

std::string demand_csv(const DemandFit& fit) {
  DataTable table{.columns = {"name", "demand_mean", "demand_variance"}};
  for (const ProductFit& product : fit.products)
    table.rows.push_back({product.name, product.mean, product.variance});
  return to_csv(table);
}

std::string merged_plant(Arguments arguments, const History& history, const DemandFit& fit,
                         Console& console) {
  PlantOptions& options = arguments.plant_options;
  options.history = arguments.file;
  options.history_as_read = &history;
  options.refit = true;
  options.changes.insert(options.changes.begin(), {"demand", word_for(fit.law)});
  return plant_to_toml(plant_of(arguments, console));
}

}  // namespace

StopReason fit_command(const Arguments& arguments, Console& console) {
  const bool merges = !arguments.plant.empty();
  if (merges ? arguments.output.empty() || has_table_name(arguments.output)
             : arguments.output.ends_with(".toml"))
    throw InputError(
        "--plant goes with -o FILE.toml, the plant with this demand; alone, -o writes a CSV table");
  const TableOptions options = table_options(arguments, console);
  const History history = read_history(Sheet::load(arguments.file, options));
  const DemandFit fit = fit_demand(history);
  const std::string content =
      merges ? merged_plant(arguments, history, fit, console) : demand_csv(fit);
  check_output_file(arguments, console);
  if (!arguments.output.empty()) write_file(arguments.output, content);
  for (const ProductFit& product : fit.products) {
    for (const std::string& warning : product.warnings)
      console.warn(fmt::format("{}: {}", product.name, warning));
  }
  console.show(view_fit(fit));
  return StopReason::finished;
}

}  // namespace selsp::cli
