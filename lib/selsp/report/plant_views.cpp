// A plant as it was understood.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "selsp/core/calendar.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/report/json_parts.hpp"
#include "selsp/report/text_parts.hpp"
#include "selsp/report/text_table.hpp"
#include "selsp/report/views.hpp"

namespace selsp {
namespace {

Json product_json(const Plant& plant, int index) {
  const Product& p = plant.spec().products[index];
  Json json{{"name", p.name},
            {"demand_mean", p.demand_mean},
            {"demand_variance", p.demand_variance},
            {"unit_time", p.unit_time},
            {"setup_time", p.setup_time},
            {"setup_cost", p.setup_cost},
            {"unit_cost", p.unit_cost},
            {"holding_cost", p.holding_cost}};
  if (const auto target = p.target()) {
    json[p.fill_rate ? "fill_rate" : "cycle_service"] = *target;
  } else {
    json[plant.backorders() ? "backorder_cost" : "lost_sale_cost"] =
        p.backorder_cost + p.lost_sale_cost;
  }
  if (p.max_stock) json["max_stock"] = *p.max_stock;
  if (p.min_lot > 0) json["min_lot"] = p.min_lot;
  if (p.lot_multiple > 0) json["lot_multiple"] = p.lot_multiple;
  json.update({{"initial_stock", p.initial_stock},
               {"setup_time_cv", p.setup_time_cv},
               {"unit_time_cv", p.unit_time_cv}});
  if (plant.spec().demand == DemandLaw::compound_renewal)
    json.update({{"interarrival_cv", p.interarrival_cv}, {"order_size_cv", p.order_size_cv}});
  if (!p.demand_weights.empty()) json["demand_weights"] = p.demand_weights;
  json["load"] = plant[index].demand_mean * plant[index].unit_time;
  return json;
}

/// Without the columns that are 0 throughout.
std::string products_text(const Json& products) {
  std::vector<std::string> keys{"name"};
  for (const Json& product : products) {
    for (const auto& item : product.items()) {
      if (item.value() != 0 && !item.value().is_array() &&
          std::ranges::count(keys, item.key()) == 0)
        keys.push_back(item.key());
    }
  }
  TextTable table(keys);
  for (const Json& product : products) {
    std::vector<std::string> row{product["name"].get<std::string>()};
    for (std::size_t i = 1; i < keys.size(); ++i)
      row.push_back(product.contains(keys[i]) ? rounded_text(product[keys[i]].get<double>(), 5)
                                              : "");
    table.add(row);
  }
  return table.str();
}

std::string matrix_text(const Plant& plant, const ChangeoverMatrix& matrix, const char* what) {
  constexpr int most_shown = 12;
  if (matrix.empty()) return "";
  if (plant.size() > most_shown)
    return fmt::format("\nChangeover {} depend on the pair of products; --json lists them.\n",
                       what);
  std::vector<std::string> header = plant.product_names();
  header.insert(header.begin(), "from \\ to");
  TextTable table(header);
  for (int from = 0; from < plant.size(); ++from) {
    std::vector<std::string> row{plant[from].name};
    for (const double entry : matrix[from]) row.push_back(rounded_text(entry, 4));
    table.add(row);
  }
  return fmt::format("\nChangeover {}\n{}", what, table.str());
}

}  // namespace

View view_plant(const Plant& plant, const MethodFit& methods) {
  const PlantSpec& spec = plant.spec();
  Json json{{"name", spec.name},
            {"time_unit", spec.time_unit},
            {"shortage", word_for(spec.shortage)},
            {"delivery", word_for(spec.delivery)},
            {"demand", word_for(spec.demand)},
            {"timing", word_for(spec.timing)},
            {"idle_keeps_setup", spec.idle_keeps_setup},
            {"days_per_week", spec.days_per_week},
            {"load", plant.load()}};
  if (spec.hours_per_day) json["hours_per_day"] = *spec.hours_per_day;
  std::string text = fmt::format(
      "{}: {}, all figures {}\ndemand = {}, shortage = {}, delivery = {}, "
      "idle_keeps_setup = {}\n",
      spec.name, counted(plant.size(), "product"), per_time_unit(plant), word_for(spec.demand),
      word_for(spec.shortage), word_for(spec.delivery), spec.idle_keeps_setup);
  if (plant.rests())
    text += fmt::format("The machine works from Monday to {}; demand counts on all seven days\n",
                        weekday_name(spec.days_per_week - 1));
  if (plant.planned_in_periods())
    text +=
        "timing = periods: no work runs over a period's end, and stocks are charged after its "
        "demand\n";
  if (spec.horizon) {
    json["horizon"] = *spec.horizon;
    text += fmt::format("Costs count over a horizon of {}\n", *spec.horizon);
  }
  if (const std::size_t days = plant[0].demand_history.size(); days > 0) {
    json["history_length"] = days;
    text += fmt::format("The history has {} periods\n", days);
  }
  for (const JointRun& run : spec.joint_runs)
    text += fmt::format("{} and {} can be made together\n", plant[run.products[0]].name,
                        plant[run.products[1]].name);
  for (int n = 0; n < plant.size(); ++n) json["products"].push_back(product_json(plant, n));
  if (!spec.changeover_time.empty()) json["changeover"]["time"] = spec.changeover_time;
  if (!spec.changeover_cost.empty()) json["changeover"]["cost"] = spec.changeover_cost;
  text += "\n" + products_text(json["products"]) +
          matrix_text(plant, spec.changeover_time, "times") +
          matrix_text(plant, spec.changeover_cost, "costs");
  text += fmt::format(
      "\nLoad: making the mean demand takes {} of the machine's {}time, setups aside.{}\n",
      format_percent(plant.load()), plant.rests() ? "working " : "",
      plant.load() >= 1 ? " It cannot all be made: check the units." : "");

  json.update({{"methods", methods.fitting}, {"omitted", omissions_json(methods.omitted)}});
  text += fmt::format("\nMethods that fit: {}\n", fmt::join(methods.fitting, ", "));
  if (!methods.omitted.empty())
    text += fmt::format("Not these:\n  {}\n", fmt::join(omission_lines(methods.omitted), "\n  "));
  return make_view(text, json);
}

View view_new_file(const std::string& path) {
  return make_view(fmt::format("Wrote {0}. Edit it, then run: selsp check {0}\n", path),
                   {{"file", path}});
}

}  // namespace selsp
