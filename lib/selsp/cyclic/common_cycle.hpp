#pragma once

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Whether the product has demand, room for stock, and costs less to make than to lose.
bool worth_making(const Plant& plant, int product);

/// The time to make every product once (Löhndorf and Minner 2013, equation 25). Always positive and
/// finite: at a load of 1 or more, where that equation has no meaning, it is the cycle that
/// balances holding cost against the sales lost to setups.
double common_cycle_time(const Plant& plant);

/// Stock against the demand of one cycle, at the newsvendor's quantile. May be negative.
double safety_stock(const Product& product, double cycle_time);

/// About how long a good policy takes to come back to a product: the scale of warm-ups and
/// horizons. Longer than the common cycle when setups are short, shorter when stock is capped.
double typical_cycle_time(const Plant& plant);

}  // namespace selsp
