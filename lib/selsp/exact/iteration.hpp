#pragma once

#include <limits>
#include <span>
#include <vector>

#include "selsp/exact/choice.hpp"
#include "selsp/exact/factored_model.hpp"

namespace selsp {

struct IterationStart {
  /// A policy to evaluate; empty to optimise.
  std::span<const Action> policy;
  /// A guess at the relative values and the cost; may be left empty.
  std::vector<double> values;
  double cost = 0;
  /// What the cost is known to lie between. Sweeps at a gain outside can only lead astray.
  double least_cost = -std::numeric_limits<double>::infinity();
  double most_cost = std::numeric_limits<double>::infinity();
  /// Bounds this far apart are close enough, however small the cost.
  double absolute_tolerance = 0;
  /// Where rounding keeps the bounds apart, they may be so many times further apart than asked.
  double rounding_factor = 1;
};

struct IterationResult {
  CostBounds bounds;
  double least_rate = 0;  ///< Of these very values; `bounds.lower` may be that of earlier ones.
  std::vector<double> values;   ///< Relative to state 0.
  std::vector<Action> actions;  ///< When optimising: a policy that costs at most the upper bound.
};

/// Accelerated ordered sweeps until a plain one certifies the tolerance.
IterationResult iterate(const FactoredModel& model, IterationStart start,
                        const IterationOptions& options);

/// About how many chances a state's longest step has along the axes, that are not negligible.
double links_per_state(const Plant& plant, const StockLimits& limits);

/// The memory that building a model with these limits and iterating on it takes.
double iteration_bytes(const Plant& plant, const StockLimits& limits);

/// Throws TooLargeError, naming `task`, if that would not fit or there are over `max_states`.
void require_fitting(std::string_view task, const Plant& plant, const StockLimits& limits,
                     double max_states);

}  // namespace selsp
