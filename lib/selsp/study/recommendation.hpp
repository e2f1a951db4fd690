#pragma once

#include <string>

#include "selsp/study/compare.hpp"

namespace selsp {

/// The name under which a comparison ranks the user's own policy.
inline constexpr const char* present_policy = "present";

struct Recommendation {
  const RankedPolicy* policy = nullptr;  ///< Within the comparison.
  /// The user's present policy if it was ranked, and else the textbook rule. Empty if
  /// neither has a cost.
  std::string baseline;
  Performance baseline_performance;
  Estimate saving;  ///< Per time unit, paired on the same demand.
};

/// The rule with the fewest settings among those that are not measurably dearer than the best rule.
/// A table or a network cannot be read or checked by a planner, so one is taken only if no rule was
/// ranked. The comparison must have a policy, and `options` must be those that it was made with.
Recommendation recommend(const Plant& plant, const Comparison& comparison,
                         const MethodOptions& options);

}  // namespace selsp
