#include "selsp/methods/rule_check.hpp"

#include <algorithm>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/methods/effort.hpp"

namespace selsp {
namespace {

constexpr int checking_runs = 16;

/// Demand apart from that of the searches' own validation. `place` is the progress that it reports.
SimulationOptions checking_options(const MethodOptions& options, double orders, double place) {
  constexpr double most_lengthening = 200;
  return {.seed = options.seed,
          .purpose = Purpose::checking,
          .replications = checking_runs,
          .orders = orders,
          .most_orders = std::max(most_lengthening * orders, 4e6),
          .progress = [progress = options.progress, place](const Progress&) {
            return keep_going(progress, "checking", place);
          }};
}

double vouched_cost(const SimulationResult& result) {
  return result.doubt ? unlimited : result.performance.cost.mean;
}

RuleCheck check_by(const Plant& plant, const Policy& policy, const Policy& rule,
                   const SimulationOptions& options) {
  const std::vector<SimulationResult> results = simulate(plant, {&policy, &rule}, options);
  RuleCheck check{vouched_cost(results[0]), vouched_cost(results[1]), 0};
  if (!results[0].doubt && !results[1].doubt) {
    check.half_width =
        estimate_difference(results[0].replication_costs, results[1].replication_costs).half_width;
  }
  return check;
}

}  // namespace

RuleCheck brief_check(const Plant& plant, const Policy& policy, const Policy& rule,
                      std::uint64_t seed) {
  return check_by(plant, policy, rule,
                  SimulationOptions{.seed = seed, .purpose = Purpose::checking}.brief());
}

RuleCheck full_check(const Plant& plant, const Policy& policy, const Policy& rule,
                     std::int64_t steps_trained, const MethodOptions& options) {
  constexpr double lengthening = 4;
  // In all runs together, an order for every fifth step of the training.
  const double most_orders = static_cast<double>(steps_trained) / 5 / checking_runs;
  for (double orders = std::clamp(most_orders / lengthening, 2000.0, 20'000.0);;
       orders *= lengthening) {
    const RuleCheck check = check_by(plant, policy, rule, checking_options(options, orders, 1));
    if (check.surely_cheaper() || check.surely_dearer() || orders * lengthening > most_orders ||
        check.half_width == 0 || !keep_going(options.progress, "checking", 1))
      return check;
  }
}

SharedPolicy cheapest_rule(const Plant& plant, const Starts& rules, const MethodOptions& options) {
  constexpr double evaluations_long = 8;  // rules are quick to simulate, and often close
  std::vector<std::unique_ptr<Policy>> owned;
  std::vector<const Policy*> policies;
  for (const Outcome* rule : rules)
    policies.push_back(owned.emplace_back(rule->policy->on(plant)).get());
  const double orders = evaluations_long * tuning_options(plant, options).orders;
  const auto results = simulate(plant, policies, checking_options(options, orders, 0));
  return rules[std::ranges::min_element(results, {}, vouched_cost) - results.begin()]->policy;
}

}  // namespace selsp
