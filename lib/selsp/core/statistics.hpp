#pragma once

#include <span>

#include "selsp/core/estimate.hpp"

namespace selsp {

struct SampleMoments {
  double mean = 0;
  double variance = 0;  ///< Over the count less one.
};

/// Of two or more samples.
SampleMoments sample_moments(std::span<const double> samples);

/// Student's interval from two or more independent samples.
Estimate estimate_mean(std::span<const double> samples);

/// The mean of `first[i] - second[i]`, for samples paired by common random numbers.
Estimate estimate_difference(std::span<const double> first, std::span<const double> second);

/// The mean of `samples`, corrected by how far `controls`, paired with them, fell from their known
/// mean. The coefficient is fitted, and the plain estimate is returned unless this is narrower.
Estimate estimate_with_control(std::span<const double> samples, std::span<const double> controls,
                               double control_mean);

/// What turns the standard error of so many samples into a half-width.
double student_factor(double count);

/// Independent samples of a change, to tell whether its mean is 0.
class ChangeSample {
 public:
  void add(double change) {
    count_ += 1;
    sum_ += change;
    squares_ += change * change;
  }
  [[nodiscard]] double mean() const { return sum_ / count_; }
  /// Whether the mean is over so many standard errors from 0, and over `rounding`.
  [[nodiscard]] bool beyond(double standard_errors, double rounding) const;

 private:
  double count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

/// Independent samples of a part and its whole, for the ratio of their sums.
class RatioSample {
 public:
  void add(double part, double whole);
  /// By the delta method.
  [[nodiscard]] double standard_error() const;

 private:
  double count_ = 0;
  double parts_ = 0;
  double wholes_ = 0;
  double part_squares_ = 0;
  double whole_squares_ = 0;
  double products_ = 0;
};

double normal_quantile(double probability);

}  // namespace selsp
