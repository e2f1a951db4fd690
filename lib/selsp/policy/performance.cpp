#include "selsp/policy/performance.hpp"

#include <algorithm>

namespace selsp {

Tally& Tally::operator+=(const Tally& other) {
  time += other.time;
  setup_time += other.setup_time;
  production_time += other.production_time;
  setup_cost += other.setup_cost;
  for (std::size_t n = 0; n < products.size(); ++n) {
    products[n].demanded += other.products[n].demanded;
    products[n].lost += other.products[n].lost;
    products[n].made += other.products[n].made;
    products[n].stock_time += other.products[n].stock_time;
  }
  return *this;
}

CostSplit cost_rates(const Plant& plant, const Tally& tally) {
  CostSplit split{.setup = tally.setup_cost / tally.time};
  for (int n = 0; n < plant.size(); ++n) {
    const Tally::PerProduct& product = tally.products[n];
    split.production += plant[n].unit_cost * product.made / tally.time;
    split.holding += plant[n].holding_cost * std::max(0.0, product.stock_time) / tally.time;
    split.shortage += plant[n].lost_sale_cost * product.lost / tally.time;
  }
  return split;
}

Performance summarise(const Plant& plant, const Tally& tally) {
  Performance performance{.split = cost_rates(plant, tally)};
  performance.cost.mean = performance.split.total();
  MachineShares& machine = performance.machine;
  machine.setup = tally.setup_time / tally.time;
  machine.production = tally.production_time / tally.time;
  machine.idle = std::max(0.0, 1 - machine.setup - machine.production);
  for (const Tally::PerProduct& product : tally.products) {
    const double lost_share = product.demanded > 0 ? product.lost / product.demanded : 0;
    performance.products.push_back({.fill_rate = std::clamp(1 - lost_share, 0.0, 1.0),
                                    .mean_stock = std::max(0.0, product.stock_time / tally.time)});
  }
  return performance;
}

}  // namespace selsp
