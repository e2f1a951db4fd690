#pragma once

#include <cmath>

namespace selsp {

// What fits in a period under Timing::periods.

/// Work may overrun a period by this much, so that 22 units of 0.04545455 fit.
inline constexpr double period_slack = 1e-6;

inline bool fits_in_period(double time) { return time <= 1 + period_slack; }

/// How much of a product can be made in the rest of a period of which `used` has gone.
inline double room_in_period(double used, double unit_time, bool whole_units) {
  if (whole_units) return std::max(0.0, std::floor((1 + period_slack - used) / unit_time));
  return used < 1 - period_slack ? (1 - used) / unit_time : 0;
}

}  // namespace selsp
