#pragma once

#include <chrono>

#include "selsp/core/progress.hpp"

namespace selsp {

/// Reports progress, if anyone listens. False means stop.
inline bool keep_going(const ProgressCallback& callback, std::string_view task, double fraction) {
  return !callback || callback({.task = task, .fraction = fraction});
}

/// Says stop once so much time has passed from now.
inline ProgressCallback for_at_most(std::chrono::seconds time) {
  using Clock = std::chrono::steady_clock;
  return [end = Clock::now() + time](const Progress&) { return Clock::now() < end; };
}

}  // namespace selsp
