#pragma once

#include <limits>
#include <vector>

#include "selsp/exact/policy_table.hpp"

namespace selsp {

struct SolveOptions {
  IterationOptions iteration;
  /// Larger models are refused, as are those that would not fit in memory.
  double max_states = std::numeric_limits<double>::infinity();
};

struct Solution {
  PolicyTable table;
  /// The products without `max_stock`, whose caps the solver chose. If it converged, the optimal
  /// policy never reaches these caps; the bounds are those of the plant with them.
  std::vector<int> products_with_chosen_cap;
};

/// The optimal policy with certified bounds on its cost. Under backorders they are those of a model
/// with backlog limits, deepened until what passes them costs less than the tolerance. Throws
/// TooLargeError before allocating, and InputError if the plant has no Markov model.
Solution solve(const Plant& plant, const SolveOptions& options = {});

/// The next cap to try after one that binds.
int raised_cap(int cap);

/// A first guess at a cap that will not bind, within the product's limit.
int ample_cap(const Plant& plant, int index);

}  // namespace selsp
