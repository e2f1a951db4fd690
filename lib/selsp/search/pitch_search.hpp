#pragma once

#include "selsp/search/tune.hpp"

namespace selsp {

/// The fixed-pitch settings with the least total cover that meet every product's service target.
///
/// Raising one reorder point lengthens that product's own queueing, so setting each to a quantile
/// of its lead-time demand, as the paper does, misses the target. This search moves one cover that
/// all share, for several pitches at once, and then lowers single products that have service to
/// spare. It accepts settings only if every product's interval lies clear above its target.
/// `options.orders` times `options.evaluations` sets how much demand it looks at.
TuningResult search_pitch(const Plant& plant, const TuningOptions& options);

}  // namespace selsp
