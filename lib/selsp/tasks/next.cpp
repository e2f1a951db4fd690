#include "selsp/tasks/next.hpp"

#include <fmt/format.h>

#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/admissible.hpp"
#include "selsp/simulation/stepped_line.hpp"

namespace selsp {

namespace {

std::string cover_text(const Advice& advice, const Plant& plant, int product) {
  const double cover = std::max(0.0, advice.stock[product]) / plant[product].demand_mean;
  const std::string unit = time_unit_name(plant);
  return fmt::format("{} {}{}", rounded_text(cover, 2), unit,
                     unit.size() > 2 && !unit.ends_with('s') ? "s" : "");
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

Advice advise(const Plant& plant, const SavedPolicy& saved, const std::vector<double>& stock,
              int setup) {
  require_possible_stocks(plant, stock);
  const auto asked = saved.on(plant);
  SteppedLine line(plant, no_demand(plant), stock, setup);
  const auto next_order = [&] {
    return admissible(asked->decide(line.situation()), plant, line.situation());
  };
  Order order = next_order();
  Advice advice{.setup = line.situation().running(), .product = order.product, .stock = stock};
  if (order.joint_run != alone) {
    advice.setup = no_product;
    advice.partner = plant.spec().joint_runs[order.joint_run].partner_of(order.product);
  }
  while (order.product != no_product && order.product == advice.product) {
    advice.quantity += line.step(order).made;
    if (plant.lots() && order.kind == Order::Kind::make) break;
    if (line.situation().stock[advice.product] >= Plant::max_quantity) break;
    order = next_order();
  }
  advice.reason = reason_for(advice, plant, saved);
  return advice;
}

}  // namespace selsp
