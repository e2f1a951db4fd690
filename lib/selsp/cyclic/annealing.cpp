#include "selsp/cyclic/annealing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "selsp/core/keep_going.hpp"

namespace selsp {
namespace {

// Temperatures, as shares of the best cost so far.
constexpr double first_temperature = 0.01;
constexpr double last_temperature = 2e-5;

BasicPeriodPlan neighbour(BasicPeriodPlan plan, bool moves_period, RandomStream& random) {
  const bool up = random.below(2) == 0;
  if (moves_period && random.below(2) == 0) {
    const double factor = std::array{1.01, 1.01, 1.07, 1.5}[random.below(4)];
    plan.period *= up ? factor : 1 / factor;
    return plan;
  }
  int& multiplier = plan.multipliers[random.below(static_cast<int>(plan.multipliers.size()))];
  if (up || multiplier > 1) {
    multiplier = up ? 2 * multiplier : multiplier / 2;
  } else {
    for (int& other : plan.multipliers) other *= 2;
    plan.period /= 2;
    multiplier = 1;
  }
  if (std::ranges::min(plan.multipliers) > 1) {
    for (int& other : plan.multipliers) other /= 2;
    plan.period *= 2;
  }
  return plan;
}

}  // namespace

AnnealingResult anneal(const BasicPeriodPlan& start,
                       const std::function<double(const BasicPeriodPlan&)>& cost,
                       const StreamKey& key, const AnnealingOptions& options) {
  // A cooling search keeps coming back to the same few plans.
  std::map<std::pair<long, std::vector<int>>, double> known;
  const auto cost_of = [&](const BasicPeriodPlan& plan) {
    const long rounded_period = options.moves_period ? std::lround(1e9 * std::log(plan.period)) : 0;
    const auto [entry, is_new] = known.try_emplace({rounded_period, plan.multipliers});
    if (is_new) entry->second = cost(plan);
    return entry->second;
  };
  RandomStream random(key);
  AnnealingResult best{.plan = start, .cost = cost_of(start)};
  AnnealingResult current = best;
  for (int step = 0; step < options.steps; ++step) {
    const double done = 1.0 * step / options.steps;
    if (!keep_going(options.progress, "annealing", done)) {
      best.stop_reason = StopReason::interrupted;
      break;
    }
    if (step == options.steps * 3 / 4) current = best;
    BasicPeriodPlan next = neighbour(current.plan, options.moves_period, random);
    if (std::ranges::max(next.multipliers) > options.highest_multiplier) continue;
    const double temperature =
        best.cost * first_temperature * std::pow(last_temperature / first_temperature, done);
    const double next_cost = cost_of(next);
    if (!(next_cost < current.cost + temperature * random.exponential())) continue;
    current = {std::move(next), next_cost};
    if (current.cost < best.cost) best = current;
  }
  return best;
}

}  // namespace selsp
