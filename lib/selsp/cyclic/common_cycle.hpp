#pragma once

#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Whether the product has demand that must be served, or that it pays to serve.
bool worth_making(const Plant& plant, int product);

/// The products in the order of the cheapest tour of changeovers, time being priced at what it adds
/// to the common cycle's holding cost.
std::vector<int> production_order(const Plant& plant, std::vector<int> products);
/// The same for the products worth making.
std::vector<int> production_order(const Plant& plant);

/// The time to make every product once (Löhndorf and Minner 2013, equation 25). Always positive and
/// finite: at a load of 1 or more, where that equation has no meaning, it is the cycle that
/// balances holding cost against the sales lost to setups.
double common_cycle_time(const Plant& plant);

/// Stock against the demand of one cycle, at the newsvendor's quantile or the target. May be
/// negative.
double safety_stock(const Product& product, double cycle_time);

/// About how long a good policy takes to come back to a product: the scale of warm-ups and
/// horizons. Longer than the common cycle when setups are short, shorter when stock is capped.
double typical_cycle_time(const Plant& plant);

/// About the shortest time between two runs of the product that could pay: that of its own economic
/// lot, of its own setups, or of a full store. It may be 0.
double shortest_cycle_time(const Plant& plant, int product);

/// Under backorders, the backlog of the product that makes a deeper one about e times rarer, if the
/// machine lets all its arrears fall on that product.
double backlog_scale(const Plant& plant, int product);

}  // namespace selsp
