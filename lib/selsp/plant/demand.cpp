#include "selsp/plant/demand.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace selsp {

CompoundPoisson::CompoundPoisson(const Product& product) {
  const double mean = product.demand_mean;
  if (mean == 0) return;
  single_unit_chance = std::min(1.0, 2 * mean / (mean + product.demand_variance));
  order_rate = mean * single_unit_chance;
}

std::vector<double> CompoundPoisson::probabilities(double duration, int count) const {
  // Panjer's recursion, whose two sums over geometric sizes each follow from their last value.
  // The terms are carried as multiples of exp(log_scale).
  const double orders = order_rate * duration;
  const double more = 1 - single_unit_chance;
  double log_scale = -orders;
  double term = 1;
  double sum = 0;           // over k >= 1 of more^(k-1) P(d - k)
  double weighted_sum = 0;  // the same, each times k
  std::vector<double> result(count);
  for (int d = 0; d < count; ++d) {
    result[d] = term > 0 ? std::exp(std::log(term) + log_scale) : 0;
    sum = term + more * sum;
    weighted_sum = sum + more * weighted_sum;
    term = orders * single_unit_chance * weighted_sum / (d + 1);
    if (const double size = term; size > 1e100) {
      log_scale += std::log(size);
      term = 1;
      sum /= size;
      weighted_sum /= size;
    }
  }
  return result;
}

double order_rate(const Product& product, DemandLaw law) {
  if (law == DemandLaw::compound_poisson || product.demand_mean == 0)
    return CompoundPoisson(product).order_rate;
  if (law != DemandLaw::compound_renewal) return 1;
  const double variation =
      std::pow(product.interarrival_cv, 2) + std::pow(product.order_size_cv, 2);
  return variation * product.demand_mean * product.demand_mean / product.demand_variance;
}

double total_order_rate(const Plant& plant) {
  double rate = 0;
  for (const Product& product : plant.products()) rate += order_rate(product, plant.spec().demand);
  return rate;
}

Product as_drawn(Product product, DemandLaw law) {
  constexpr double never_negative = 8;  // standard deviations: the cut is then below rounding
  const double mean = product.demand_mean;
  const double deviation = std::sqrt(product.demand_variance);
  if (law != DemandLaw::normal || mean == 0 || mean >= never_negative * deviation) return product;
  const double z = mean / deviation;
  const double positive = std::erfc(-z / std::numbers::sqrt2) / 2;
  const double density = std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
  product.demand_mean = mean * positive + deviation * density;
  product.demand_variance = (mean * mean + product.demand_variance) * positive +
                            mean * deviation * density - product.demand_mean * product.demand_mean;
  return product;
}

}  // namespace selsp
