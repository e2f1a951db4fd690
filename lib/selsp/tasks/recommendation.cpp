#include "selsp/core/statistics.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/tasks/comparison.hpp"

namespace selsp {
namespace {

Estimate extra_cost(const RankedPolicy& dearer, const RankedPolicy& cheaper) {
  return estimate_difference(dearer.replication_costs, cheaper.replication_costs);
}

bool by_hand(const RankedPolicy& ranked) {
  const SavedRule* saved = ranked.outcome.policy->as_rule();
  return saved != nullptr && saved->explained().by_hand;
}

std::size_t simplest_good_rule(const std::vector<RankedPolicy>& ranking) {
  const RankedPolicy* best = nullptr;
  std::size_t chosen = 0;
  std::size_t fewest = 0;
  for (std::size_t i = 0; i < ranking.size(); ++i) {
    const SavedRule* saved = ranking[i].outcome.policy->as_rule();
    if (!by_hand(ranking[i]) || ranking[i].targets != ranking.front().targets) continue;
    const std::size_t settings =
        ranking[i].name == present_policy ? 0 : saved->rule().parameters.size();
    if (best != nullptr) {
      const Estimate above = extra_cost(ranking[i], *best);
      if (above.mean > above.half_width || settings >= fewest) continue;
    } else {
      best = &ranking[i];
    }
    chosen = i;
    fewest = settings;
  }
  return chosen;
}

}  // namespace

Recommendation recommend(const std::vector<RankedPolicy>& ranking,
                         std::optional<RankedPolicy> textbook) {
  Recommendation advice{.policy = simplest_good_rule(ranking), .baseline = std::move(textbook)};
  const RankedPolicy& chosen = ranking[advice.policy];
  const auto present = std::ranges::find(ranking, present_policy, &RankedPolicy::name);
  if (present != ranking.end()) advice.baseline = *present;
  if (advice.baseline) advice.saving = extra_cost(*advice.baseline, chosen);
  return advice;
}

}  // namespace selsp
