#include "selsp/policy/tally.hpp"

#include <algorithm>
#include <cmath>

namespace selsp {

Tally& Tally::operator+=(const Tally& other) {
  time += other.time;
  setup_time += other.setup_time;
  production_time += other.production_time;
  setup_cost += other.setup_cost;
  for (std::size_t n = 0; n < products.size(); ++n) {
    products[n].demanded += other.products[n].demanded;
    products[n].short_units += other.products[n].short_units;
    products[n].backlog_time += other.products[n].backlog_time;
    products[n].lots += other.products[n].lots;
    products[n].late_lots += other.products[n].late_lots;
    products[n].runs += other.products[n].runs;
    products[n].setups += other.products[n].setups;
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
    split.shortage += (plant[n].lost_sale_cost * product.short_units +
                       plant[n].backorder_cost * std::max(0.0, product.backlog_time)) /
                      tally.time;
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
    const double short_share = product.demanded > 0 ? product.short_units / product.demanded : 0;
    ProductService& service = performance.products.emplace_back(
        ProductService{.fill_rate = {std::clamp(1 - short_share, 0.0, 1.0)},
                       .mean_stock = std::max(0.0, product.stock_time / tally.time),
                       .mean_backlog = std::max(0.0, product.backlog_time / tally.time)});
    if (product.runs > 0) service.runs = {product.made / product.runs, product.setups / tally.time};
    if (!plant.lots()) continue;
    // Without a single lot, all that can be told is whether one was missed.
    service.cycle_service = {product.lots > 0 ? 1 - product.late_lots / product.lots
                                              : 1 - std::ceil(short_share)};
  }
  return performance;
}

TargetVerdict judge_targets(const Plant& plant, const Performance& performance) {
  TargetVerdict verdict = TargetVerdict::met;
  for (int n = 0; n < plant.size(); ++n) {
    const std::optional<double> target = plant[n].target();
    if (!target || plant[n].demand_mean == 0) continue;
    const auto [service, half_width] = performance.products[n].targeted(plant[n]);
    if (service + half_width < *target) return TargetVerdict::missed;
    if (service - half_width < *target) verdict = TargetVerdict::unclear;
  }
  return verdict;
}

double penalised_cost(const Plant& plant, const Performance& performance) {
  // Aims at this share of the shortages that a target allows, so that fresh demand meets it too.
  constexpr double aim = 0.9;
  double excess = 0;
  for (int n = 0; n < plant.size(); ++n) {
    const std::optional<double> target = plant[n].target();
    if (target)
      excess += std::max(
          0.0, (1 - performance.products[n].targeted(plant[n]).mean) / (1 - *target) - aim);
  }
  if (excess == 0) return performance.cost.mean;
  // Not in proportion to the cost alone, since making nothing may cost nothing.
  double scale = performance.cost.mean;
  for (const Product& product : plant.products())
    scale += product.holding_cost * product.demand_mean * (product.setup_time + product.unit_time);
  return performance.cost.mean + scale * (2 * excess + excess * excess) / std::sqrt(plant.size());
}

}  // namespace selsp
