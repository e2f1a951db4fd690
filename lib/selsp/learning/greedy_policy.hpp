#pragma once

#include <memory>

#include "selsp/learning/value_function.hpp"

namespace selsp {

/// Takes the best action at every epoch.
std::unique_ptr<Policy> greedy_policy(std::shared_ptr<const ValueFunction> function,
                                      const Plant& plant);

}  // namespace selsp
