#include "selsp/study/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/policy/admissible.hpp"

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
  Situation situation{.setup = setup, .stock = stock, .lot_closed = plant.lots()};
  Order order = admissible(asked->decide(situation), plant, situation);
  Advice advice{.setup = situation.running(), .product = order.product, .stock = stock};
  if (order.joint_run != alone) {
    advice.setup = no_product;
    advice.partner = plant.spec().joint_runs[order.joint_run].partner_of(order.product);
  }
  while (order.product != no_product && order.product == advice.product) {
    if (order.kind == Order::Kind::make) {
      const double wanted = std::min(order.quantity, order.up_to - stock[order.product]);
      const double units = plant.whole_units() ? std::ceil(wanted) : wanted;
      advice.quantity += units;
      stock[order.product] +=
          units * (1 + (plant.whole_units() ? 0 : 1e-12));  // not a rounding error short
      if (plant.lots() || stock[order.product] >= Plant::max_quantity) break;
    }
    situation.setup = order.product;
    situation.joint_run = order.joint_run;
    order = admissible(asked->decide(situation), plant, situation);
  }
  return advice;
}

}  // namespace selsp
