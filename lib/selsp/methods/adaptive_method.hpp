#pragma once

#include "selsp/methods/method.hpp"

namespace selsp {

/// The adaptive rule as a catalogue entry. Its costs have many local minima, so short searches from
/// several starts pick one to go on from. The tuned can-order rule and preemptive cycle, which
/// contain the other four rules, are among the starts at every stage.
Method adaptive_method();

}  // namespace selsp
