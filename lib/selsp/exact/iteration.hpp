#pragma once

#include <span>
#include <vector>

#include "selsp/exact/factored_model.hpp"

namespace selsp {

struct IterationStart {
  /// A policy to evaluate; empty to optimise.
  std::span<const Action> policy;
  /// A guess at the relative values and the cost; may be left empty.
  std::vector<double> values;
  double cost = 0;
  /// Bounds this far apart are close enough, however small the cost.
  double absolute_tolerance = 0;
};

struct IterationResult {
  CostBounds bounds;
  std::vector<double> values;   ///< Relative to state 0.
  std::vector<Action> actions;  ///< When optimising: a policy that costs at most the upper bound.
};

/// Accelerated ordered sweeps until a plain one certifies the tolerance.
IterationResult iterate(const FactoredModel& model, IterationStart start,
                        const IterationOptions& options);

/// The memory that building a model with these limits and iterating on it takes.
double iteration_bytes(const Plant& plant, const StockLimits& limits);

}  // namespace selsp
