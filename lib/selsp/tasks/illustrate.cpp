#include "selsp/tasks/illustrate.hpp"

#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/policy/admissible.hpp"
#include "selsp/policy/rule_parts.hpp"

namespace selsp {
namespace {

DecisionMap::Axis map_axis(const Plant& plant, int product, double ceiling, double mean_stock) {
  constexpr double most_cells = 48;
  constexpr double margin = 1.15;  // shows the policy stop at its level
  const double grain = plant.grain(product);
  const double usual = std::min(ceiling, 3 * mean_stock + 2 * plant[product].demand_mean);
  const double top = std::max(grain, std::min(margin * usual + grain, plant.stock_limit(product)));
  const double step = grain * std::ceil(top / grain / most_cells);
  return {product, step, static_cast<int>(top / step) + 1};
}

void fill(DecisionMap& map, const Plant& plant, const Policy& policy, std::vector<double> stock) {
  for (int row = 0; row < map.up.count; ++row) {
    stock[map.up.product] = row * map.up.step;
    for (int column = 0; column < map.across.count; ++column) {
      stock[map.across.product] = column * map.across.step;
      const Situation situation{.setup = map.setup, .stock = stock, .lot_closed = plant.lots()};
      map.products.push_back(
          admissible(policy.clone()->decide(situation), plant, situation).product);
    }
  }
}

void add_plan(Illustrations& shown, const Plant& plant, const SavedPolicy& policy,
              PlanRequest request) try {
  const bool stocks_given = !request.stock.empty();
  if (!stocks_given) {
    request.stock = plant.initial_stocks();
    request.setup = plant.spec().initial_setup;
    shown.plan_is_example =
        std::ranges::count(request.stock, 0.0) == plant.size() && !shown.trace.times.empty();
  }
  for (int n = 0; n < plant.size() && shown.plan_is_example; ++n)
    request.stock[n] =
        std::min(in_grains(plant, n, shown.trace.stocks[n].back()), plant.stock_limit(n));
  if (request.days == 0) {
    const double days =
        2 * typical_cycle_time(plant) / WorkClock(plant, request.start).day_length();
    request.days =
        days < 3 ? std::ceil(days) : std::min(7 * std::ceil(days / 7), stocks_given ? 14.0 : 364.0);
  }
  shown.plan = make_plan(plant, policy, request);
} catch (const InputError& error) {
  shown.why_no_plan = error.what();
}

}  // namespace

Illustrations illustrate(const Plant& plant, const Comparison& comparison, PlanRequest request) {
  const std::uint64_t seed = request.seed;
  const Recommendation& advice = comparison.recommendation.value();
  const RankedPolicy& chosen = comparison.policies[advice.policy];
  const std::unique_ptr<Policy> policy = chosen.outcome.policy->on(plant);
  Illustrations shown{.busiest = plant.by_name(),
                      .trace = trace_policy(plant, *policy, seed),
                      .has_memory = policy->has_memory(),
                      .seed = seed};
  std::erase_if(shown.busiest, [&](int n) { return plant[n].demand_mean == 0; });
  std::ranges::stable_sort(shown.busiest, {},
                           [&](int n) { return -plant[n].demand_mean * plant[n].unit_time; });
  if (const SavedRule* rule = chosen.outcome.policy->as_rule()) shown.levels = rule->levels(plant);
  add_plan(shown, plant, *chosen.outcome.policy, std::move(request));

  std::vector<double> stock;
  stock.reserve(chosen.performance.products.size());
  for (const ProductService& service : chosen.performance.products)
    stock.push_back(plant.whole_units() ? std::round(service.mean_stock) : service.mean_stock);
  const auto axis = [&](int n) {
    return map_axis(plant, n, checked_ceilings(*policy, plant)[n], stock[n]);
  };
  const int first = shown.busiest[0];
  const DecisionMap::Axis up =
      shown.busiest.size() > 1 ? axis(shown.busiest[1]) : DecisionMap::Axis{first};
  const SharedPolicy& optimal = comparison.reference.optimal_policy;
  for (const int setup : {no_product, first}) {
    fill(shown.maps.emplace_back(DecisionMap{chosen.name, setup, axis(first), up}), plant, *policy,
         stock);
    if (optimal && chosen.name != optimal->name())
      fill(shown.maps.emplace_back(DecisionMap{optimal->name(), setup, axis(first), up}), plant,
           *optimal->on(plant), stock);
  }
  return shown;
}

}  // namespace selsp
