#pragma once

#include "selsp/methods/method.hpp"

namespace selsp {

// Checks of a learned policy against a rule, on demand that neither training nor scoring uses.

/// How a policy did beside a rule.
struct RuleCheck {
  /// The mean costs; infinite where no long-run cost could be shown.
  double cost = unlimited;
  double rule_cost = unlimited;
  double half_width = unlimited;  ///< Of their difference.

  [[nodiscard]] bool surely_cheaper() const { return cost + half_width < rule_cost; }
  [[nodiscard]] bool surely_dearer() const { return cost - half_width > rule_cost; }
};

/// A check that takes a fraction of a second, as after a stop.
RuleCheck brief_check(const Plant& plant, const Policy& policy, const Policy& rule,
                      std::uint64_t seed);
/// A check that is lengthened, until it shows which is cheaper, as far as is in proportion to the
/// training.
RuleCheck full_check(const Plant& plant, const Policy& policy, const Policy& rule,
                     std::int64_t steps_trained, const MethodOptions& options);

/// The one that costs least; the earliest among equals.
SharedPolicy cheapest_rule(const Plant& plant, const Starts& rules, const MethodOptions& options);

}  // namespace selsp
