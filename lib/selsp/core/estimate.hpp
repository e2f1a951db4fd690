#pragma once

namespace selsp {

/// A mean with the half-width of its 95 % interval; 0 when the mean is exact.
struct Estimate {
  double mean = 0;
  double half_width = 0;
};

}  // namespace selsp
