#include "selsp/study/advice.hpp"

#include <fmt/format.h>

#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/policy/admissible.hpp"
#include "selsp/simulation/stepped_line.hpp"

namespace selsp {

Advice advise(const Plant& plant, const Policy& policy, std::vector<double> stock, int setup) {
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
  const auto asked = policy.clone();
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
  return advice;
}

}  // namespace selsp
