#pragma once

#include "selsp/exact/policy_table.hpp"

namespace selsp {

struct SolveOptions {
  IterationOptions iteration;
  /// Larger models are refused, as are those that would not fit in memory.
  double max_states = std::numeric_limits<double>::infinity();
};

struct Solution {
  PolicyTable table;
  /// The products whose caps the solver chose, below any `max_stock`.
  std::vector<int> products_with_chosen_cap;
  /// If the bounds did not meet because wider limits would not fit: how large that model would be.
  std::string obstacle;
};

/// The optimal policy with bounds on its cost. The lower one is proved for the plant itself,
/// without the caps and backlog limits that the solver chose; these are raised until the bounds
/// meet. Under backorders the upper one puts a high price on what passes the limits. Throws
/// TooLargeError before allocating if not even the first limits fit, and InputError if the plant
/// has no Markov model.
Solution solve(const Plant& plant, const SolveOptions& options = {});

/// The next cap to try after one that binds.
int raised_cap(int cap);

/// A first guess at a cap that will not bind, within the product's limit.
int ample_cap(const Plant& plant, int index);

}  // namespace selsp
