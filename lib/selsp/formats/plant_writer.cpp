#include <fmt/format.h>
#include <fmt/ranges.h>

#include "selsp/formats/plant_text.hpp"
#include "selsp/formats/toml_table.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

void write_matrix(std::string& toml, const char* key, const ChangeoverMatrix& matrix) {
  if (matrix.empty()) return;
  toml += fmt::format("{} = [\n", key);
  for (const auto& row : matrix) toml += fmt::format("  [{}],\n", fmt::join(row, ", "));
  toml += "]\n";
}

}  // namespace

std::string plant_to_toml(const Plant& plant) {
  const PlantSpec& spec = plant.spec();
  std::string toml = fmt::format("name = {}\n", toml_string(spec.name));
  if (!spec.time_unit.empty()) toml += fmt::format("time_unit = {}\n", toml_string(spec.time_unit));
  if (plant.backorders()) toml += fmt::format("shortage = \"{}\"\n", word_for(spec.shortage));
  if (plant.lots()) toml += fmt::format("delivery = \"{}\"\n", word_for(spec.delivery));
  if (spec.demand != DemandLaw::compound_poisson)
    toml += fmt::format("demand = \"{}\"\n", word_for(spec.demand));
  if (plant.planned_in_periods()) toml += fmt::format("timing = \"{}\"\n", word_for(spec.timing));
  if (spec.idle_keeps_setup) toml += "idle_keeps_setup = true\n";
  if (plant.rests()) toml += fmt::format("days_per_week = {}\n", spec.days_per_week);
  if (spec.hours_per_day) toml += fmt::format("hours_per_day = {}\n", *spec.hours_per_day);
  if (spec.history_weekday != 0)
    toml += fmt::format("history_weekday = \"{}\"\n", weekday_words()[spec.history_weekday]);
  if (spec.horizon) toml += fmt::format("horizon = {}\n", *spec.horizon);
  if (spec.initial_setup != no_product)
    toml += fmt::format("initial_setup = {}\n", toml_string(plant[spec.initial_setup].name));
  if (!spec.changeover_time.empty() || !spec.changeover_cost.empty()) toml += "\n[changeover]\n";
  write_matrix(toml, "time", spec.changeover_time);
  write_matrix(toml, "cost", spec.changeover_cost);
  for (const Product& product : spec.products) {
    toml += fmt::format("\n[[product]]\nname = {}\n", toml_string(product.name));
    const auto write = [&](const char* key, double value, bool needed = true) {
      if (needed) toml += fmt::format("{} = {}\n", key, toml_number(value));
    };
    if (product.demand_weights.empty()) {
      write("demand_mean", product.demand_mean);
      write("demand_variance", product.demand_variance);
    } else {
      toml += fmt::format("demand_weights = [{}]\n", fmt::join(product.demand_weights, ", "));
    }
    write("unit_time", product.unit_time);
    write("setup_time", product.setup_time);
    write("setup_cost", product.setup_cost, product.setup_cost != 0);
    write("unit_cost", product.unit_cost, product.unit_cost != 0);
    write("holding_cost", product.holding_cost);
    if (const auto target = product.target()) {
      write(product.fill_rate ? "fill_rate" : "cycle_service", *target);
    } else {
      write(plant.backorders() ? "backorder_cost" : "lost_sale_cost",
            product.backorder_cost + product.lost_sale_cost);
    }
    write("max_stock", product.max_stock.value_or(0), product.max_stock.has_value());
    write("initial_stock", product.initial_stock, product.initial_stock != 0);
    write("min_lot", product.min_lot, product.min_lot != 0);
    write("lot_multiple", product.lot_multiple, product.lot_multiple != 0);
    write("interarrival_cv", product.interarrival_cv, product.interarrival_cv != 1);
    write("order_size_cv", product.order_size_cv, product.order_size_cv != 1);
    write("setup_time_cv", product.setup_time_cv, product.setup_time_cv != 0);
    write("unit_time_cv", product.unit_time_cv, product.unit_time_cv != 0);
    if (!product.demand_history.empty())
      toml += fmt::format("demand_history = [{}]\n", fmt::join(product.demand_history, ", "));
  }
  for (const JointRun& run : spec.joint_runs) {
    toml += fmt::format(
        "\n[[joint]]\nproducts = [{}, {}]\nunit_time = [{}]\nsetup_time = {}\nsetup_cost = {}\n",
        toml_string(plant[run.products[0]].name), toml_string(plant[run.products[1]].name),
        fmt::join(run.unit_times, ", "), run.setup_time, run.setup_cost);
  }
  return toml;
}

}  // namespace selsp
