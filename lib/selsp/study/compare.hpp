#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "selsp/policy/tally.hpp"
#include "selsp/study/catalogue.hpp"

namespace selsp {

/// What the gaps are measured from.
struct Reference {
  enum class Kind { optimal, bound, none };

  Kind kind = Kind::none;
  double lower = 0;
  std::string why_no_optimum;
  /// The products whose stock caps the exact solver chose, with those caps.
  std::vector<std::pair<std::string, int>> chosen_caps;

  std::optional<SavedPolicy> optimal_policy;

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

struct Comparison {
  struct Omission {
    std::string name;
    std::string reason;
  };

  Reference reference;
  /// Cheapest first, but those that surely meet their targets before those that may, and those that
  /// do not.
  std::vector<RankedPolicy> policies;
  std::vector<Omission> omitted;
  StopReason stop_reason = StopReason::finished;
};

/// Why a comparison of all that suit the plant leaves the method out; empty if it does not.
std::string reason_to_omit(const Method& method, const Plant& plant, const MethodOptions& options);

/// Runs the methods, or all that suit the plant if none are given, and `more`, and scores their
/// policies on the same fresh demand. Where the optimum is known, the optimal policy serves as a
/// control variate. A policy whose cost cannot be vouched for is left out. Throws std::logic_error
/// if one clearly costs less than the reference.
Comparison compare(const Plant& plant, std::vector<const Method*> methods,
                   const MethodOptions& options, const std::vector<const Method*>& more = {});

}  // namespace selsp
