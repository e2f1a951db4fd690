#pragma once

#include "selsp/methods/method.hpp"

namespace selsp {

/// Simulated annealing on the lead-time model's cost, from the deterministic problem's heuristic
/// solution. Nothing is simulated.
Method basic_period_method();

}  // namespace selsp
