#include "selsp/exact/depletion.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/plant/demand.hpp"
#include "selsp/plant/discrete_demand.hpp"

namespace selsp {
namespace {

/// Far below the rounding of a sum to one. Dropping such chances also avoids slow subnormals.
constexpr double negligible_chance = 1e-20;

Depletion from_distribution(std::vector<double> exactly, double mean) {
  const int levels = static_cast<int>(exactly.size());
  Depletion depletion{.exactly = std::move(exactly), .reach = levels - 1};
  double at_least = 1;
  double lost = mean;
  for (int d = 0; d < levels; ++d) {
    depletion.at_least.push_back(at_least);
    depletion.lost.push_back(lost);
    double& chance = depletion.exactly[d];
    if (chance < negligible_chance) {
      chance = 0;
      if (d > mean && at_least < 1e-13) depletion.reach = std::min(depletion.reach, d - 1);
    }
    at_least = std::max(0.0, at_least - chance);
    lost = std::max(0.0, lost - at_least);
  }
  depletion.stock_time.assign(levels, 0);
  return depletion;
}

}  // namespace

Depletion Depletion::over(const Product& product, double duration, int levels) {
  const CompoundPoisson demand(product);
  Depletion depletion =
      from_distribution(demand.probabilities(duration, levels), product.demand_mean * duration);
  if (demand.order_rate == 0) {
    for (int y = 0; y < levels; ++y) depletion.stock_time[y] = y * duration;
    return depletion;
  }
  // The time spent with cumulative demand d is the chance of moving on from d over the order rate,
  // and that is the chance of reaching d less the chance of ending there.
  double moved_on = -std::expm1(-demand.order_rate * duration);
  double passed = 0;  // the chance of an order that starts below d and reaches it or more
  double time_below = 0;
  for (int y = 1; y < levels; ++y) {
    time_below += moved_on / demand.order_rate;
    depletion.stock_time[y] = depletion.stock_time[y - 1] + time_below;
    passed = moved_on + (1 - demand.single_unit_chance) * passed;
    moved_on = std::max(0.0, demand.single_unit_chance * passed - depletion.exactly[y]);
  }
  return depletion;
}

Depletion Depletion::over(const Product& product, const TimeMixture& time, int levels) {
  if (time.parts.size() == 1) return over(product, time.parts[0].duration, levels);
  std::vector<double> exactly(levels);
  std::vector<double> stock_time(levels);
  double mean = 0;
  for (const auto& [weight, duration] : time.parts) {
    const Depletion part = over(product, duration, levels);
    mean += weight * duration * product.demand_mean;
    for (int level = 0; level < levels; ++level) {
      exactly[level] += weight * part.exactly[level];
      stock_time[level] += weight * part.stock_time[level];
    }
  }
  Depletion mixed = from_distribution(std::move(exactly), mean);
  mixed.stock_time = std::move(stock_time);
  return mixed;
}

Depletion Depletion::in_one_period(const Product& product, int levels) {
  const DiscreteDemand demand(product);
  std::vector<double> exactly(levels);
  for (int units = demand.least(); units < levels && units <= demand.greatest(); ++units)
    exactly[units] = demand.chances()[units - demand.least()];
  return from_distribution(std::move(exactly), product.demand_mean);
}

Depletion Depletion::by_one_order(const Product& product, int levels) {
  const double chance = CompoundPoisson(product).single_unit_chance;
  std::vector<double> sizes(levels);
  for (int d = 1; d < levels; ++d) sizes[d] = chance * std::pow(1 - chance, d - 1);
  return from_distribution(std::move(sizes), 1 / chance);
}

}  // namespace selsp
