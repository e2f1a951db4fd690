#pragma once

#include "selsp/methods/method.hpp"

namespace selsp {

/// On the paper's kind of plant, with targets and no setup costs, it minimises the total cover as
/// the paper does; elsewhere the cost.
Method fixed_pitch_method();

}  // namespace selsp
