#pragma once

#include <span>

namespace selsp {

/// A mean with the half-width of its 95 % interval; 0 when the mean is exact.
struct Estimate {
  double mean = 0;
  double half_width = 0;
};

/// Student's interval from two or more independent samples.
Estimate estimate_mean(std::span<const double> samples);

/// The mean of `first[i] - second[i]`, for samples paired by common random numbers.
Estimate estimate_difference(std::span<const double> first, std::span<const double> second);

double normal_quantile(double probability);

}  // namespace selsp
