#include "selsp/learning/expected_epochs.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "selsp/core/memory.hpp"
#include "selsp/exact/prices.hpp"
#include "selsp/learning/training_path.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// To the finest grid on which any `terms` of them add up exactly.
void round_for_exact_sums(std::span<double> costs, int terms) {
  double largest = 0;
  for (const double cost : costs) largest = std::max(largest, std::abs(cost));
  const double rounder = 12 * largest * terms;
  for (double& cost : costs) cost = (cost + rounder) - rounder;
}

}  // namespace

ExpectedEpochs::ExpectedEpochs(const Plant& plant, const StockLimits& limits,
                               double discount_rate) {
  std::size_t width = 0;
  for (int n = 0; n < plant.size(); ++n) {
    zeros_.push_back(static_cast<std::ptrdiff_t>(width) + limits.backlog(n));
    width += limits.levels(n);
  }
  const double order_rate = total_order_rate(plant);
  std::map<double, std::size_t> tables;  // by duration; the first table is for idling
  for (int setup = no_product; setup < plant.size(); ++setup) {
    entries_.push_back({{0, order_rate / (order_rate + discount_rate)}, 0});
    for (int n = 0; n < plant.size(); ++n) {
      const TimedEpoch timed = timed_epoch(plant, setup, n);
      const std::size_t table =
          tables.try_emplace(timed.duration, (tables.size() + 1) * width).first->second;
      entries_.push_back({{timed.cost, std::exp(-discount_rate * timed.duration)}, table});
    }
  }
  require_memory(static_cast<double>(sizeof(double) * (tables.size() + 5) * width),
                 "the table of expected costs");
  costs_.resize((tables.size() + 1) * width);

  const Prices prices = Prices::of(plant, limits);
  for (int n = 0; n < plant.size(); ++n) {
    const int backlog = limits.backlog(n);
    double* idle = &costs_[zeros_[n] - backlog];
    const Depletion one_order = Depletion::by_one_order(plant[n], limits.levels(n));
    for (int level = 0; level < limits.levels(n); ++level) {
      idle[level] =
          prices.cost(n, idle_usage_rate(plant[n], one_order, backlog, level)) / order_rate;
    }
    for (const auto& [duration, table] : tables) {
      const Depletion depletion = Depletion::over(plant[n], duration, limits.levels(n));
      for (int level = 0; level < limits.levels(n); ++level) {
        idle[table + level] =
            prices.cost(n, step_usage(plant[n], depletion, {duration, 0}, backlog, level));
      }
    }
  }
  for (std::size_t table = 0; table < costs_.size(); table += width)
    round_for_exact_sums(std::span(costs_).subspan(table, width), plant.size());
}

ExpectedEpochs::Epoch ExpectedEpochs::of(int setup, int action,
                                         std::span<const double> stock) const {
  const Move chosen = move(setup, action);
  double cost = 0;
  for (int n = 0; n < std::ssize(stock); ++n) cost += chosen.stock_cost(n, stock[n]);
  return {chosen.epoch.cost + cost, chosen.epoch.discount};
}

}  // namespace selsp
