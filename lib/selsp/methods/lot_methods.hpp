#pragma once

#include "selsp/methods/method.hpp"

// The two (s, S) rules. They tune each product's levels from those of the base-stock rule, or one
// pair of levels for all products.

namespace selsp {

Method first_in_sequence_method();
Method lowest_cover_method();

}  // namespace selsp
