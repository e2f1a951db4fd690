#pragma once

#include "selsp/exact/sparse_smdp.hpp"
#include "selsp/exact/stock_grid.hpp"
#include "selsp/policy/performance.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

struct ExactEvaluationOptions {
  IterationOptions iteration{.tolerance = 1e-8};
  /// The cost split, the machine's shares and the service take two more solves per product.
  bool details = true;
  /// Larger models are refused, as are those that would not fit in memory.
  double max_states = unlimited;
};

struct ExactEvaluation {
  CostBounds bounds;
  /// Holds only the cost if details were not asked for or the iteration was stopped.
  Performance performance;
  /// If not empty, why the figures are not the plant's: some backlog passes every limit.
  std::string doubt;
};

// Why an evaluation has no cost.
inline constexpr const char* backlogs_unchecked =
    "the work stopped before the backlogs were shown to stay within limits";
inline constexpr const char* backlog_endless =
    "under this policy a backlog passes every limit tried, so it seems to grow without end";

inline ExactEvaluation without_cost(std::string reason, StopReason stop_reason) {
  return {.bounds = {.upper = unlimited, .stop_reason = stop_reason}, .doubt = std::move(reason)};
}

/// The long-run cost of a policy without memory, from empty stocks. Throws InputError
/// if it has a memory, or if chance decides which of several long-run costs it ends up with.
ExactEvaluation evaluate_exactly(const Plant& plant, const Policy& policy,
                                 const ExactEvaluationOptions& options = {});

/// The smallest limits that hold every stock the policy produces. Throws InputError if it has a
/// memory.
StockLimits limits_for(const Plant& plant, const Policy& policy);

}  // namespace selsp
