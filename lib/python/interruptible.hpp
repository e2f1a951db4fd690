#pragma once

#include <functional>

#include "selsp/core/progress.hpp"

namespace selsp::python {

struct RunLimits {
  int threads = 0;     ///< 0: all cores.
  double seconds = 0;  ///< 0: no limit.
};

/// Runs `work` on other threads, without the interpreter lock. Python handles signals on its main
/// thread only, so the caller waits there for them; after Ctrl-C the work is stopped and
/// KeyboardInterrupt is raised.
void run_interruptibly(const RunLimits& limits,
                       const std::function<void(const ProgressCallback&)>& work);

}  // namespace selsp::python
