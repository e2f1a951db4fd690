#include "selsp/study/recommendation.hpp"

#include <algorithm>

#include "selsp/core/statistics.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/study/effort.hpp"

namespace selsp {
namespace {

/// Comparisons that were stopped may have fewer replications, and then not the same ones.
Estimate paired_saving(const std::vector<double>& dearer, const std::vector<double>& cheaper) {
  if (dearer.size() == cheaper.size()) return estimate_difference(dearer, cheaper);
  const Estimate first = estimate_mean(dearer);
  const Estimate second = estimate_mean(cheaper);
  return {first.mean - second.mean, first.half_width + second.half_width};
}

const RankedPolicy& simplest_good_rule(const Comparison& comparison) {
  const RankedPolicy* best = nullptr;
  const RankedPolicy* chosen = &comparison.policies.front();
  std::size_t fewest = 0;
  for (const RankedPolicy& policy : comparison.policies) {
    const auto* saved = std::get_if<SavedRule>(&policy.outcome.policy);
    if (saved == nullptr || policy.targets != comparison.policies.front().targets) continue;
    const std::size_t settings = policy.name == present_policy ? 0 : saved->rule->parameters.size();
    if (best != nullptr) {
      const Estimate above = estimate_difference(policy.replication_costs, best->replication_costs);
      if (above.mean > above.half_width || settings >= fewest) continue;
    } else {
      best = &policy;
    }
    chosen = &policy;
    fewest = settings;
  }
  return *chosen;
}

}  // namespace

Recommendation recommend(const Plant& plant, const Comparison& comparison,
                         const MethodOptions& options) {
  const RankedPolicy& chosen = simplest_good_rule(comparison);
  constexpr const char* textbook = "textbook-base-stock";
  for (const char* name : {present_policy, textbook}) {
    const auto found = std::ranges::find(comparison.policies, name, &RankedPolicy::name);
    if (found != comparison.policies.end())
      return {&chosen, name, found->performance,
              paired_saving(found->replication_costs, chosen.replication_costs)};
  }
  const SimulationResult score =
      simulate(plant, *base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant)),
               scoring_options(plant, options, comparison.stop_reason));
  if (score.doubt) return {&chosen};
  return {&chosen, textbook, score.performance,
          paired_saving(score.replication_costs, chosen.replication_costs)};
}

}  // namespace selsp
