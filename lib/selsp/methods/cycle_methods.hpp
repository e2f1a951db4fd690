#pragma once

#include "selsp/methods/method.hpp"

namespace selsp {

Method common_cycle_method();
Method fixed_cycle_method();
Method preemptive_cycle_method();

}  // namespace selsp
