#include "selsp/cyclic/deterministic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/cyclic/annealing.hpp"
#include "selsp/cyclic/common_cycle.hpp"

namespace selsp {
namespace {

double production_cost(const Plant& plant) {
  double cost = 0;
  for (const Product& product : plant.products()) cost += product.unit_cost * product.demand_mean;
  return cost;
}

double independent_bound(const Plant& plant) {
  const std::vector<CyclicItem> items = cyclic_items(plant, true);
  const double spare = 1 - plant.load();
  const auto bound_at = [&](double price) {
    double bound = -price * spare;
    for (const CyclicItem& item : items)
      bound += std::sqrt(2 * (item.setup_cost + price * item.setup_time) * item.holding_slope);
    return bound;
  };
  double roots = 0;
  for (const CyclicItem& item : items) roots += std::sqrt(item.setup_time * item.holding_slope / 2);
  // The bound is concave in the price, and falls beyond the price that is best without setup costs.
  double low = 0;
  double high = std::pow(roots / spare, 2);
  for (int i = 0; i < 100; ++i) {
    const double third = (high - low) / 3;
    if (bound_at(low + third) < bound_at(high - third)) {
      low += third;
    } else {
      high -= third;
    }
  }
  return bound_at(low) + production_cost(plant);
}

CyclicSchedule lay_out(const Plant& plant, const std::vector<CyclicItem>& items,
                       const BasicPeriodPlan& plan, const std::vector<double>& starts) {
  CyclicSchedule schedule{.cost = cyclic_cost(items, plan) + production_cost(plant),
                          .period = plan.period,
                          .multipliers = std::vector<int>(plant.size())};
  const int periods = std::ranges::max(plan.multipliers);
  for (std::size_t i = 0; i < items.size(); ++i) {
    const CyclicItem& item = items[i];
    const int multiplier = schedule.multipliers[item.product] = plan.multipliers[i];
    const double cycle = multiplier * plan.period;
    for (int repeat = 0; repeat < periods / multiplier; ++repeat) {
      const double setup_start = starts[i] + repeat * cycle;
      const double start = setup_start + item.setup_time;
      schedule.runs.push_back({item.product, setup_start, start, start + item.load * cycle,
                               plant[item.product].demand_mean * cycle});
    }
  }
  std::ranges::sort(schedule.runs, {}, &CyclicSchedule::Run::setup_start);
  return schedule;
}

/// Along the cheapest tour, with its own changeovers. Spare time comes at the end, so the first
/// product may have to be set up from an idle machine.
CyclicSchedule common_cycle(const Plant& plant, const std::vector<CyclicItem>& worst_case) {
  std::vector<int> products(worst_case.size());
  std::ranges::transform(worst_case, products.begin(), &CyclicItem::product);
  std::vector<CyclicItem> items;
  const std::vector<int> tour = production_order(plant, products);
  int before = tour.size() > 1 ? tour.back() : no_product;
  for (const int n : tour) {
    CyclicItem& item = items.emplace_back(*std::ranges::find(worst_case, n, &CyclicItem::product));
    item.setup_time = plant.setup_time(before, n);
    item.setup_cost = plant.setup_cost(before, n);
    before = n;
  }
  BasicPeriodPlan plan{.multipliers = std::vector<int>(items.size(), 1)};
  const auto set_period = [&] {
    plan.period = std::max(cheapest_period(items, plan.multipliers),
                           shortest_period(items, plan.multipliers));
  };
  set_period();
  if (plan.period > shortest_period(items, plan.multipliers) && !plant.spec().idle_keeps_setup) {
    items.front().setup_time = plant[tour.front()].setup_time;
    items.front().setup_cost = plant[tour.front()].setup_cost;
    set_period();
  }
  if (!(plan.period > 0))
    throw InputError(
        "setups take no time and cost nothing, so the best cycle is 0 and costs nothing");
  std::vector<double> starts{0};
  for (const CyclicItem& item : items)
    starts.push_back(starts.back() + item.setup_time + item.load * plan.period);
  return lay_out(plant, items, plan, starts);
}

CyclicSchedule basic_period(const Plant& plant, const std::vector<CyclicItem>& items) {
  const auto at_best_period = [&](BasicPeriodPlan plan) {
    plan.period = cheapest_period(items, plan.multipliers);
    plan.period = packable_period(items, plan);
    return plan;
  };
  const auto cost = [&](const BasicPeriodPlan& plan) {
    const BasicPeriodPlan timed = at_best_period(plan);
    return std::isfinite(timed.period) ? cyclic_cost(items, timed) : timed.period;
  };
  const BasicPeriodPlan even{.period = 1, .multipliers = std::vector<int>(items.size(), 1)};
  const bool economic = std::ranges::all_of(
      items, [](const CyclicItem& item) { return item.setup_cost * item.holding_slope > 0; });
  const BasicPeriodPlan start =
      economic && cost(doll_whybark_plan(items)) < cost(even) ? doll_whybark_plan(items) : even;

  const int steps =
      std::min(400 * static_cast<int>(items.size()), 2'000'000 / static_cast<int>(items.size()));
  std::vector<AnnealingResult> tries(4);
  parallel_each(tries.size(), [&](std::size_t i) {
    tries[i] = anneal(start, cost, StreamKey(i, Purpose::sampling),
                      {.steps = steps, .moves_period = false});
  });
  const BasicPeriodPlan best =
      at_best_period(std::ranges::min(tries, {}, &AnnealingResult::cost).plan);
  return lay_out(plant, items, best, pack(items, best).value());
}

}  // namespace

CyclicSolution solve_cyclic(const Plant& plant) {
  if (plant.load() >= 1)
    throw InputError(
        fmt::format("the load is {:.4g}, so no schedule meets the demand", plant.load()));
  const std::vector<CyclicItem> items = cyclic_items(plant);
  if (std::ranges::max(items, {}, &CyclicItem::holding_slope).holding_slope == 0) {
    throw InputError("stock costs nothing to hold, so the best cycle has no end");
  }
  CyclicSolution solution{.lower = independent_bound(plant),
                          .common_cycle = common_cycle(plant, items)};
  // The common cycle is a basic-period schedule too, and knows its changeovers exactly.
  solution.basic_period =
      std::min(basic_period(plant, items), solution.common_cycle,
               [](const CyclicSchedule& a, const CyclicSchedule& b) { return a.cost < b.cost; });
  return solution;
}

}  // namespace selsp
