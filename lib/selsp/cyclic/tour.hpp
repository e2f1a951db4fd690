#pragma once

#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// The products in the cyclic order whose changeovers cost least, a time unit counting as
/// `time_price`. It starts with the first of them, and keeps their order unless another is cheaper.
/// Exact up to 13 products; beyond, improved until moving no stretch of it elsewhere helps.
std::vector<int> cheapest_tour(const Plant& plant, std::vector<int> products, double time_price);

}  // namespace selsp
