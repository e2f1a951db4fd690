#pragma once

#include "selsp/methods/saved_policy.hpp"
#include "selsp/policy/tally.hpp"

namespace selsp {

/// What the gaps are measured from.
struct Reference {
  enum class Kind { optimal, bound, none };

  Kind kind = Kind::none;
  double lower = 0;
  std::string why_no_optimum;
  std::string why_no_bound;  ///< If one was asked for.
  /// The products whose stock caps the exact solver chose, with those caps.
  std::vector<std::pair<std::string, int>> chosen_caps;
  SharedPolicy optimal_policy;  ///< Null unless that is the kind.

  [[nodiscard]] const char* word() const {
    return std::array{"optimal", "bound", "none"}[static_cast<std::size_t>(kind)];
  }
};

struct RankedPolicy {
  std::string name;
  Outcome outcome;
  Performance performance;
  TargetVerdict targets = TargetVerdict::met;
  /// cost / lower - 1, if there is a reference above 0.
  std::optional<double> gap;
  /// Its cost less the first policy's, paired on the same demand.
  Estimate above_best;
  std::vector<double> replication_costs;
  double seconds = 0;
};

struct Omission {
  std::string name;
  std::string reason;
  bool exact = false;  ///< It is the exact solver, whose reason the reference gives too.
};

/// The name under which a comparison ranks the user's own policy.
inline constexpr const char* present_policy = "present";

/// Policies are given by their places in the ranking, and differences are paired.
struct Recommendation {
  std::size_t policy = 0;
  /// The user's present policy if it was ranked, and else the textbook rule; nothing if neither has
  /// a cost.
  std::optional<RankedPolicy> baseline;
  Estimate saving;
};

struct Comparison {
  Reference reference;
  /// Cheapest first, but those that surely meet their targets before those that may, and those that
  /// do not.
  std::vector<RankedPolicy> policies;
  std::vector<Omission> omitted;
  std::optional<Recommendation> recommendation;  ///< If any policy is ranked.
  StopReason stop_reason = StopReason::finished;
};

/// Among the rules that a table states in full, the one with the fewest settings that is not
/// measurably dearer than the best of them. A planner cannot read or check any other policy, so one
/// is taken only if no such rule was ranked, or meets the targets as well. `ranking` must not be
/// empty.
Recommendation recommend(const std::vector<RankedPolicy>& ranking,
                         std::optional<RankedPolicy> textbook);

}  // namespace selsp
