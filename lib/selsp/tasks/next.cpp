#include "selsp/tasks/next.hpp"

#include <fmt/format.h>

#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/admissible.hpp"
#include "selsp/simulation/stepped_line.hpp"

namespace selsp {

namespace {

std::string cover_text(const Advice& advice, const Plant& plant, int product) {
  return time_text(plant, std::max(0.0, advice.stock[product]) / plant[product].demand_mean, 2);
}

std::string reason_for(const Advice& advice, const Plant& plant, const SavedPolicy& saved) {
  const std::string why = saved.why(advice, plant);
  if (const int product = advice.product; product != no_product) {
    const double stock = advice.stock[product];
    return fmt::format("{} has {} in stock, about {} of demand. {} The run takes it to {}.",
                       plant[product].name, rounded_text(stock, 6),
                       cover_text(advice, plant, product), why,
                       rounded_text(stock + advice.quantity, 6));
  }
  const int lowest = std::ranges::min(plant.by_name(), {}, [&](int n) {
    return plant[n].demand_mean > 0 ? advice.stock[n] / plant[n].demand_mean : unlimited;
  });
  return fmt::format("{} The least cover is that of {}: about {} of demand.", why,
                     plant[lowest].name, cover_text(advice, plant, lowest));
}

}  // namespace

Plant with_round_lots(const Plant& plant) {
  constexpr double few_units = 10;
  if (plant.whole_units()) return plant;
  PlantSpec spec = plant.spec();
  const double cycle = typical_cycle_time(plant);
  for (int n = 0; n < plant.size(); ++n) {
    Product& product = spec.products[n];
    const bool joint = std::ranges::any_of(spec.joint_runs, [&](const JointRun& run) {
      return std::ranges::count(run.products, n) > 0;
    });
    if (product.lot_multiple > 0 || joint) continue;
    const bool counted = !product.demand_history.empty() &&
                         std::ranges::all_of(product.demand_history, [](double units) {
                           return units == std::floor(units);
                         });
    const double room = std::min(
        plant.stock_limit(n),
        plant.planned_in_periods() ? (1 - product.setup_time) / product.unit_time : unlimited);
    const double step =
        counted || std::min(room, product.demand_mean * cycle) >= few_units ? 1 : plant.grain(n);
    if (std::ceil(std::max(step, product.min_lot) / step) * step <= room)
      product.lot_multiple = step;
  }
  try {
    return Plant(std::move(spec));
  } catch (const InputError&) {  // a period is so full that only fractions serve its demand
    return plant;
  }
}

void require_possible_stocks(const Plant& plant, const std::vector<double>& stock) {
  if (std::ssize(stock) != plant.size()) throw InputError("it needs one stock for each product");
  for (int n = 0; n < plant.size(); ++n) {
    const double lowest = plant.backorders() ? -Plant::max_quantity : 0;
    const double highest = plant[n].max_stock.value_or(Plant::max_quantity);
    if (stock[n] >= lowest && stock[n] <= highest &&
        (!plant.whole_units() || stock[n] == std::floor(stock[n])))
      continue;
    throw InputError(
        fmt::format("the stock of '{}' must be a {}number from {:g} to {:g}, but is {}",
                    plant[n].name, plant.whole_units() ? "whole " : "", lowest, highest, stock[n]));
  }
}

double round_quantity(const Plant& plant, int product, double quantity) {
  const double step =
      plant[product].lot_multiple > 0 ? plant[product].lot_multiple : plant.grain(product);
  return step < 1 ? std::round(quantity / step) / (1 / step) : std::round(quantity / step) * step;
}

Advice advise(const Plant& plant, const SavedPolicy& saved, const std::vector<double>& stock,
              int setup) {
  require_possible_stocks(plant, stock);
  const auto asked = saved.on(plant);
  const Plant floor = with_round_lots(plant);
  SteppedLine line(floor, no_demand(plant), stock, setup);
  const auto next_order = [&] { return line.fitted(asked->decide(line.situation())); };
  Order order = next_order();
  Advice advice{.setup = line.situation().running(), .product = order.product, .stock = stock};
  if (order.joint_run != alone) {
    advice.setup = no_product;
    advice.partner = plant.spec().joint_runs[order.joint_run].partner_of(order.product);
  }
  double unit_time = 0;
  if (order.product != no_product) {
    advice.setup_time = plant.working_share() * changeover_for(order, plant, line.situation()).time;
    unit_time = plant[order.product].unit_time;
  }
  if (order.joint_run != alone) {
    const JointRun& run = plant.spec().joint_runs[order.joint_run];
    unit_time = plant.time_stretch() * run.unit_times[run.place_of(order.product)];
  }
  while (order.product != no_product && order.product == advice.product) {
    advice.quantity += line.step(order).made;
    if (plant.lots() && order.kind == Order::Kind::make) break;
    if (line.situation().stock[advice.product] >= Plant::max_quantity) break;
    order = next_order();
  }
  if (advice.product != no_product)
    advice.quantity = round_quantity(floor, advice.product, advice.quantity);
  advice.making_time = plant.working_share() * unit_time * advice.quantity;
  advice.reason = reason_for(advice, plant, saved);
  return advice;
}

}  // namespace selsp
