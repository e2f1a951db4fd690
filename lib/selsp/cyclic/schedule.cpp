#include "selsp/cyclic/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

namespace selsp {
namespace {

std::optional<std::vector<double>> pack_in_order(const std::vector<int>& order,
                                                 const std::vector<double>& lengths,
                                                 const BasicPeriodPlan& plan, bool emptiest) {
  std::vector<double> starts(order.size());
  // Multipliers only rise, so the loads repeat with the current one, and one repeat is enough.
  std::vector<double> loads{0};
  for (const int i : order) {
    for (std::size_t copied = 0; std::ssize(loads) < plan.multipliers[i]; ++copied)
      loads.push_back(loads[copied]);
    const auto fits = [&](double load) { return load + lengths[i] <= plan.period; };
    const auto chosen =
        emptiest ? std::ranges::min_element(loads) : std::ranges::find_if(loads, fits);
    if (chosen == loads.end() || !fits(*chosen)) return std::nullopt;
    starts[i] = static_cast<double>(chosen - loads.begin()) * plan.period + *chosen;
    *chosen += lengths[i];
  }
  return starts;
}

}  // namespace

std::vector<CyclicItem> cyclic_items(const Plant& plant, bool best_case) {
  std::vector<CyclicItem> items;
  const auto pick = [&](double& kept, double other) {
    kept = best_case ? std::min(kept, other) : std::max(kept, other);
  };
  for (int n = 0; n < plant.size(); ++n) {
    const Product& product = plant[n];
    if (product.demand_mean == 0) continue;
    const double load = product.demand_mean * product.unit_time;
    CyclicItem& item = items.emplace_back(
        CyclicItem{n, product.setup_time, product.setup_cost, load,
                   product.holding_cost * product.demand_mean * (plant.lots() ? 1 : 1 - load)});
    for (int from = 0; from < plant.size(); ++from) {
      if (from == n && !plant.lots()) continue;
      pick(item.setup_time, plant.setup_time(from, n));
      pick(item.setup_cost, plant.setup_cost(from, n));
    }
  }
  return items;
}

double cyclic_cost(const std::vector<CyclicItem>& items, const BasicPeriodPlan& plan) {
  double cost = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const double cycle = plan.multipliers[i] * plan.period;
    cost += items[i].setup_cost / cycle + items[i].holding_slope * cycle / 2;
  }
  return cost;
}

double cheapest_period(const std::vector<CyclicItem>& items, const std::vector<int>& multipliers) {
  double setups = 0;
  double slope = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    setups += items[i].setup_cost / multipliers[i];
    slope += items[i].holding_slope * multipliers[i];
  }
  return std::sqrt(2 * setups / slope);
}

double shortest_period(const std::vector<CyclicItem>& items, const std::vector<int>& multipliers) {
  double setups = 0;
  double spare = 1;
  for (std::size_t i = 0; i < items.size(); ++i) {
    setups += items[i].setup_time / multipliers[i];
    spare -= items[i].load;
  }
  return setups / spare;
}

std::optional<std::vector<double>> pack(const std::vector<CyclicItem>& items,
                                        const BasicPeriodPlan& plan) {
  std::vector<double> lengths(items.size());
  for (std::size_t i = 0; i < items.size(); ++i)
    lengths[i] = items[i].setup_time + items[i].load * plan.multipliers[i] * plan.period;
  std::vector<int> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](int i) { return std::tuple(plan.multipliers[i], -lengths[i], i); });
  auto starts = pack_in_order(order, lengths, plan, true);
  return starts ? starts : pack_in_order(order, lengths, plan, false);
}

double packable_period(const std::vector<CyclicItem>& items, BasicPeriodPlan plan) {
  double low = plan.period =
      std::max(plan.period, shortest_period(items, plan.multipliers) * (1 + 1e-12));
  for (double growth = 1.01; !pack(items, plan); growth *= growth) {
    if (growth > 100) return std::numeric_limits<double>::infinity();
    low = plan.period;
    plan.period *= growth;
  }
  double high = plan.period;
  while (high - low > 1e-6 * high) {
    plan.period = (low + high) / 2;
    if (pack(items, plan))
      high = plan.period;
    else
      low = plan.period;
  }
  return high;
}

BasicPeriodPlan doll_whybark_plan(const std::vector<CyclicItem>& items) {
  BasicPeriodPlan plan{.period = std::numeric_limits<double>::infinity(),
                       .multipliers = std::vector<int>(items.size())};
  for (const CyclicItem& item : items)
    plan.period = std::min(plan.period, cheapest_period({item}, {1}));
  for (std::vector<int> before; before != plan.multipliers;) {
    before = plan.multipliers;
    for (std::size_t i = 0; i < items.size(); ++i) {
      // Doubling pays while the economic cycle is above the geometric mean of the two.
      const double economic = cheapest_period({items[i]}, {1});
      int& multiplier = plan.multipliers[i] = 1;
      while (multiplier < highest_multiplier &&
             economic > std::sqrt(2.0) * multiplier * plan.period)
        multiplier *= 2;
    }
    plan.period = cheapest_period(items, plan.multipliers);
  }
  return plan;
}

}  // namespace selsp
