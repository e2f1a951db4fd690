#pragma once

#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Orders arrive as a Poisson process, with geometric sizes on 1, 2, ..., fitted to the product's
/// mean and variance (Löhndorf and Minner 2013, equations 1 to 4).
struct CompoundPoisson {
  explicit CompoundPoisson(const Product& product);

  /// P(demand over `duration` = d) for d below `count`. Safe where exp(-rate * duration)
  /// underflows.
  [[nodiscard]] std::vector<double> probabilities(double duration, int count) const;

  double order_rate = 0;
  double single_unit_chance = 1;  ///< The mean order size is its reciprocal.
};

/// Orders per time unit. For compound renewal demand it is the rate at which, with the product's
/// two coefficients of variation, long stretches of time have its mean and variance.
double order_rate(const Product& product, DemandLaw law);
/// The same over all products.
double total_order_rate(const Plant& plant);

/// The product with the mean and variance that its demand has as it is drawn.
Product as_drawn(Product product, DemandLaw law);

/// Whether demand comes at the end of each time unit.
inline bool is_periodic(DemandLaw law) {
  return law != DemandLaw::compound_poisson && law != DemandLaw::compound_renewal;
}

inline bool has_whole_units(DemandLaw law) {
  return law == DemandLaw::compound_poisson || law == DemandLaw::discrete;
}

/// The initial stock of a product without demand, which is there for ever; else 0.
inline double dead_stock(const Product& product) {
  return product.demand_mean > 0 ? 0 : product.initial_stock;
}

}  // namespace selsp
