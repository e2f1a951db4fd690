#include "python/interruptible.hpp"

#include <pybind11/pybind11.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <chrono>
#include <future>

#include "selsp/core/limits.hpp"

namespace selsp::python {

void run_interruptibly(const RunLimits& limits,
                       const std::function<void(const ProgressCallback&)>& work) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  std::atomic<bool> interrupted = false;
  const ProgressCallback progress = [&](const Progress&) {
    return !interrupted &&
           (limits.seconds == 0 ||
            std::chrono::duration<double>(Clock::now() - start).count() < limits.seconds);
  };
  std::future<void> done;
  {
    const pybind11::gil_scoped_release unlocked;
    done = std::async(std::launch::async, [&] {
      tbb::task_arena(limits.threads > 0 ? limits.threads : default_threads()).execute([&] {
        work(progress);
      });
    });
    while (done.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
      const pybind11::gil_scoped_acquire locked;
      if (!interrupted && PyErr_CheckSignals() != 0) interrupted = true;
    }
  }
  if (interrupted) throw pybind11::error_already_set();
  done.get();
}

}  // namespace selsp::python
