#pragma once

#include "selsp/bound/amount.hpp"

namespace selsp {

/// The product's demand over a time that holds many orders. Under periodic demand `duration` must
/// be a power of two. Under renewal demand it depends on the time since the last order, and the
/// result's leeway covers that.
Amount demand_over(const Plant& plant, int product, double duration);

}  // namespace selsp
