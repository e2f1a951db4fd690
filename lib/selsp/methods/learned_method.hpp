#pragma once

#include "selsp/methods/method.hpp"

namespace selsp {

Method learned_method();

}  // namespace selsp
