#pragma once

#include "selsp/core/progress.hpp"

namespace selsp {

/// Reports progress, if anyone listens. False means stop.
inline bool keep_going(const ProgressCallback& callback, std::string_view task, double fraction) {
  return !callback || callback({.task = task, .fraction = fraction});
}

}  // namespace selsp
