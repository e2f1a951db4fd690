#pragma once

#include <cstdint>

#include "selsp/learning/basis.hpp"
#include "selsp/methods/method.hpp"

// Approximate value iteration on the paper's two bases.

namespace selsp {

Method avi_separable_method();
Method avi_pairwise_method();

using StepSizeRule = std::function<double(std::int64_t)>;

/// The same on a user's basis. `step_size` may be unset.
Method basis_method(const std::string& name, const BasisMaker& make, const StepSizeRule& step_size);

}  // namespace selsp
