#include "selsp/exact/prices.hpp"

#include <algorithm>

#include "selsp/plant/demand.hpp"

namespace selsp {

// The stock on hand falls as it would under lost sales, and the net stock falls linearly.
Usage step_usage(const Product& product, const Depletion& depletion, const Moments& duration,
                 int backlog_limit, int level) {
  const int stock = level - backlog_limit;
  const int on_hand = std::max(stock, 0);
  Usage usage{.stock_time = depletion.stock_time[on_hand] + dead_stock(product) * duration.mean,
              .short_units = depletion.lost[on_hand]};
  if (backlog_limit == 0) return usage;
  const double net_stock_time = duration.mean * (stock - product.demand_mean * duration.mean / 2) -
                                product.demand_mean * duration.variance / 2;
  usage.backlog_time = std::max(0.0, usage.stock_time - net_stock_time);
  usage.overflow = depletion.lost[level];
  return usage;
}

Usage idle_usage_rate(const Product& product, const Depletion& one_order, int backlog_limit,
                      int level) {
  const int stock = level - backlog_limit;
  const double order_rate = CompoundPoisson(product).order_rate;
  return {.stock_time = std::max(stock, 0) + dead_stock(product),
          .backlog_time = 1.0 * std::max(-stock, 0),
          .short_units = order_rate * one_order.lost[std::max(stock, 0)],
          .overflow = backlog_limit > 0 ? order_rate * one_order.lost[level] : 0};
}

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
