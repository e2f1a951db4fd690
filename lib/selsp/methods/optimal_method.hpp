#pragma once

#include "selsp/exact/policy_table.hpp"
#include "selsp/methods/method.hpp"

namespace selsp {

Method optimal_method();

/// The solver's table as a policy that can be saved.
SharedPolicy optimal_policy(const Plant& plant, PolicyTable table);

}  // namespace selsp
