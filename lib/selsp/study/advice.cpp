#include "selsp/study/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace selsp {

Advice advise(const Plant& plant, const Policy& policy, std::vector<double> stock, int setup) {
  for (int n = 0; n < plant.size(); ++n) {
    const double limit = plant[n].max_stock.value_or(Plant::max_quantity);
    if (stock[n] >= 0 && stock[n] <= limit && stock[n] == std::floor(stock[n])) continue;
    throw InputError(
        fmt::format("the stock of '{}' must be a whole number from 0 to {:g}, but is {}",
                    plant[n].name, limit, stock[n]));
  }
  const auto asked = policy.clone();
  const auto ask = [&](int under) {
    const Situation situation{.setup = under, .stock = stock};
    return admissible(asked->decide(situation), plant, situation);
  };
  Order order = ask(setup);
  Advice advice{.setup = setup, .product = order.product};
  while (order.product != no_product && order.product == advice.product) {
    if (order.kind == Order::Kind::make) {
      const double units = std::ceil(std::min(order.quantity, order.up_to - stock[order.product]));
      advice.quantity += units;
      stock[order.product] += units;
      if (stock[order.product] >= Plant::max_quantity) break;
    }
    order = ask(advice.product);
  }
  return advice;
}

}  // namespace selsp
