#pragma once

#include <pybind11/pybind11.h>

#include "selsp/learning/environment.hpp"
#include "selsp/methods/saved_policy.hpp"

namespace selsp::python {

/// A Python function of the products' names, the setup and the stocks, which returns a product and
/// a level to make it up to, or NaN for one epoch. Its answers are remembered, since asking takes
/// the interpreter lock. With `by_epoch` a level is an error, and the policy can be evaluated
/// exactly.
SharedPolicy function_policy(pybind11::function function, bool by_epoch);

/// The same for a function from an observation of the environment to an action.
SharedPolicy agent_policy(pybind11::function agent, std::shared_ptr<const Environment> environment);

}  // namespace selsp::python
