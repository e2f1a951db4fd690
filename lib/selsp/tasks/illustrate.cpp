#include "selsp/tasks/illustrate.hpp"

#include "selsp/policy/admissible.hpp"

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

}  // namespace

Illustrations illustrate(const Plant& plant, const Comparison& comparison, std::uint64_t seed) {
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
  for (const std::size_t place :
       {advice.policy, advice.by_hand ? advice.by_hand->policy : advice.policy}) {
    if (const SavedRule* rule = comparison.policies[place].outcome.policy->as_rule())
      shown.levels[place] = rule->levels(plant);
  }

  std::vector<double> stock;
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
