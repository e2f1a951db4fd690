#pragma once

#include <algorithm>
#include <cmath>

#include "selsp/plant/plant.hpp"

namespace selsp {

// The quantities that a run may make, by a product's `min_lot` and `lot_multiple`.

/// Of a quantity: far more than rounding can add up to in one run.
inline constexpr double lot_slack = 1e-9;

inline bool has_lot_rule(const Product& product) {
  return product.min_lot > 0 || product.lot_multiple > 0;
}

/// The least that is allowed from `units` up.
inline double lot_from(const Product& product, double units) {
  const double least = std::max(units, product.min_lot);
  const double step = product.lot_multiple;
  return step > 0 ? step * std::max(1.0, std::ceil(least / step * (1 - lot_slack))) : least;
}

/// The most that is allowed within `units`; 0 if nothing is.
inline double lot_within(const Product& product, double units) {
  const double step = product.lot_multiple;
  const double most = step > 0 ? step * std::floor(units / step * (1 + lot_slack)) : units;
  return most >= product.min_lot * (1 - lot_slack) ? std::max(0.0, most) : 0;
}

}  // namespace selsp
