#pragma once

#include <pybind11/pybind11.h>

#include <memory>

#include "selsp/policy/policy.hpp"

namespace selsp::python {

/// A Python function of the setup and the stocks, which returns a product and a level to make it up
/// to, or NaN for one epoch. Its answers are remembered, since asking takes the interpreter lock.
/// With `by_epoch` a level is an error, and the policy can be evaluated exactly.
std::unique_ptr<Policy> function_policy(const Plant& plant, pybind11::function function,
                                        bool by_epoch);

}  // namespace selsp::python
