#pragma once

#include <functional>
#include <string_view>

namespace selsp {

struct Progress {
  std::string_view task;
  double fraction = 0;  ///< Of the task's work, from 0 to 1.
};

/// Told of progress now and then, possibly from several threads at once. Returning false stops the
/// task, which then returns the best that it has.
using ProgressCallback = std::function<bool(const Progress&)>;

/// A cost reached after some amount of work: evaluations in a search, steps in a training.
struct CurvePoint {
  double work = 0;
  double cost = 0;
};

enum class StopReason {
  finished,     ///< Converged, or did all the work asked for.
  step_limit,   ///< Ran out of sweeps before converging.
  interrupted,  ///< The progress callback said stop.
};

}  // namespace selsp
