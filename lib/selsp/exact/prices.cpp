#include "selsp/exact/prices.hpp"

#include <algorithm>

namespace selsp {

Prices Prices::of(const Plant& plant, const StockLimits& limits) {
  Prices prices{.setup_cost_weight = 1};
  for (int n = 0; n < plant.size(); ++n) {
    const Product& product = plant[n];
    Usage& price = prices.usage.emplace_back(
        Usage{product.holding_cost, product.backorder_cost, product.lost_sale_cost});
    prices.unit.push_back(product.unit_cost);
    if (limits.backlog(n) == 0) continue;
    const double wait_per_unit =
        std::max(1 / product.demand_mean, product.unit_time / (1 - plant.load()));
    price.overflow = product.unit_cost + product.backorder_cost * limits.backlog(n) * wait_per_unit;
  }
  return prices;
}

Prices Prices::none(const Plant& plant) {
  return {.usage = std::vector<Usage>(plant.size()), .unit = std::vector<double>(plant.size())};
}

}  // namespace selsp
