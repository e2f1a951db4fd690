#include "selsp/core/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace selsp {

Estimate estimate_mean(std::span<const double> samples) {
  if (samples.size() < 2) throw std::invalid_argument("an interval needs two samples");
  const auto count = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  double squares = 0;
  for (const double sample : samples) squares += (sample - mean) * (sample - mean);
  const double student = boost::math::quantile(boost::math::students_t(count - 1), 0.975);
  return {.mean = mean, .half_width = student * std::sqrt(squares / (count - 1) / count)};
}

Estimate estimate_difference(std::span<const double> first, std::span<const double> second) {
  if (first.size() != second.size()) throw std::invalid_argument("samples are not paired");
  std::vector<double> differences(first.size());
  std::transform(first.begin(), first.end(), second.begin(), differences.begin(), std::minus<>());
  return estimate_mean(differences);
}

double normal_quantile(double probability) {
  return boost::math::quantile(boost::math::normal(), probability);
}

}  // namespace selsp
