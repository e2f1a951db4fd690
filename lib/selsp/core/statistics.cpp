#include "selsp/core/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace selsp {

SampleMoments sample_moments(std::span<const double> samples) {
  if (samples.size() < 2) throw std::invalid_argument("an interval needs two samples");
  const auto count = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  double squares = 0;
  for (const double sample : samples) squares += (sample - mean) * (sample - mean);
  return {mean, squares / (count - 1)};
}

Estimate estimate_mean(std::span<const double> samples) {
  const auto [mean, variance] = sample_moments(samples);
  const auto count = static_cast<double>(samples.size());
  return {.mean = mean, .half_width = student_factor(count) * std::sqrt(variance / count)};
}

Estimate estimate_difference(std::span<const double> first, std::span<const double> second) {
  if (first.size() != second.size()) throw std::invalid_argument("samples are not paired");
  std::vector<double> differences(first.size());
  std::transform(first.begin(), first.end(), second.begin(), differences.begin(), std::minus<>());
  return estimate_mean(differences);
}

Estimate estimate_with_control(std::span<const double> samples, std::span<const double> controls,
                               double control_mean) {
  const Estimate plain = estimate_mean(samples);
  const auto count = static_cast<double>(samples.size());
  const auto [observed, variance] = sample_moments(controls);
  const double control_squares = variance * (count - 1);
  if (count < 4 || !(control_squares > 0)) return plain;
  double products = 0;
  for (std::size_t i = 0; i < samples.size(); ++i)
    products += (samples[i] - plain.mean) * (controls[i] - observed);
  const double slope = products / control_squares;
  double residual_squares = 0;
  for (std::size_t i = 0; i < samples.size(); ++i)
    residual_squares += std::pow(samples[i] - plain.mean - slope * (controls[i] - observed), 2);
  // The interval of a regression line at the known mean, which allows for the fitting.
  const double offset = control_mean - observed;
  const double error =
      std::sqrt(residual_squares / (count - 2) * (1 / count + offset * offset / control_squares));
  const Estimate fitted{plain.mean + slope * offset, student_factor(count - 1) * error};
  return fitted.half_width < plain.half_width ? fitted : plain;
}

double student_factor(double count) {
  return boost::math::quantile(boost::math::students_t(count - 1), 0.975);
}

bool ChangeSample::beyond(double standard_errors, double rounding) const {
  const double variance = std::max(0.0, squares_ - sum_ * mean()) / (count_ - 1);
  return std::abs(mean()) > std::max(rounding, standard_errors * std::sqrt(variance / count_));
}

void RatioSample::add(double part, double whole) {
  count_ += 1;
  parts_ += part;
  wholes_ += whole;
  part_squares_ += part * part;
  whole_squares_ += whole * whole;
  products_ += part * whole;
}

double RatioSample::standard_error() const {
  if (wholes_ == 0 || count_ < 2) return 0;
  const double ratio = parts_ / wholes_;
  const double squares = part_squares_ - 2 * ratio * products_ + ratio * ratio * whole_squares_;
  return std::sqrt(std::max(0.0, squares) * count_ / (count_ - 1)) / wholes_;
}

double normal_quantile(double probability) {
  return boost::math::quantile(boost::math::normal(), probability);
}

}  // namespace selsp
