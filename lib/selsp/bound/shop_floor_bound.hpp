#pragma once

#include "selsp/bound/bound.hpp"

namespace selsp {

/// For a plant with lot rules or days of rest: the bound of one without them, with a price on the
/// work beyond what the working days hold.
LowerBound shop_floor_bound(const Plant& plant, const BoundOptions& options);

}  // namespace selsp
