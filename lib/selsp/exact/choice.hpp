#pragma once

#include <algorithm>
#include <limits>

#include "selsp/exact/stock_grid.hpp"

namespace selsp {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// In a table under evaluation: the policy never comes to this state, so its value is left as it
/// is.
inline constexpr Action unvisited = -2;

/// A sweep weighs staying (idle, or in a run) against the best way to leave. Under a given policy
/// `leave` is infinite exactly where the policy stays, and that settles it.
inline double stay_or_leave(double stay, double leave, bool optimising) {
  if (optimising) return std::min(stay, leave);
  return leave == infinity ? stay : leave;
}

}  // namespace selsp
