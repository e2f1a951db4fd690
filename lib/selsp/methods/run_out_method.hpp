#pragma once

#include "selsp/methods/method.hpp"

// Their levels are by formula. Which of the plant's joint runs they use is chosen by simulation,
// unless the options say all or none.

namespace selsp {

Method emq_method();
Method doll_whybark_method();
Method fransoo_method();

}  // namespace selsp
