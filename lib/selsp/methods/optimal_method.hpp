#pragma once

#include "selsp/exact/policy_table.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/methods/method.hpp"

namespace selsp {

Method optimal_method();

/// `solve`, but bounds that have not met are narrowed by the lower bound where that is higher.
Solution solve_or_bound(const Plant& plant, const SolveOptions& options);

/// The solver's table as a policy that can be saved.
SharedPolicy optimal_policy(const Plant& plant, PolicyTable table);

}  // namespace selsp
