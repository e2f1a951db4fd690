#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "selsp/core/progress.hpp"

namespace selsp {

/// The cost per time unit along a training's path, over stretches that grow by a tenth each.
struct LearningCurve {
  /// The step at which the current stretch ends.
  [[nodiscard]] std::int64_t next_mark() const {
    const auto last = static_cast<std::int64_t>(points.empty() ? 0 : points.back().work);
    return last + std::max<std::int64_t>(1000, last / 10);
  }

  /// Ends the stretch if `steps` has reached its mark.
  void reach(std::int64_t steps) {
    if (steps < next_mark()) return;
    points.push_back({static_cast<double>(steps), stretch_cost / stretch_time});
    stretch_cost = stretch_time = 0;
  }

  std::vector<CurvePoint> points;
  double stretch_cost = 0;
  double stretch_time = 0;
};

}  // namespace selsp
