#pragma once

#include "selsp/exact/factored_model.hpp"

// A certificate on a grid says nothing of the stocks outside it. These two extend its values along
// straight lines, with slopes at which the cost rates can only grow outwards, so that the lower
// bound holds for the plant without limits. docs/model.md has the argument.

namespace selsp {

/// The least cost rate of making a unit of the product at its cap, which the model bars. The
/// certificate's lower end holds above the cap too if it is cut to this.
double rate_beyond_cap(const FactoredModel& model, std::span<const double> values, int product);

/// The model's prices, but a unit beyond a backlog limit costs less than it really does.
Prices with_cheap_overflow(const MarkovModel& model);

/// What must be taken off the certificate's lower end for it to hold below the backlog limits too.
/// It is 0 if overflow is as cheap as it was meant to be.
double overflow_allowance(const FactoredModel& model, std::span<const double> values);

/// The upper end of a solve that ended before the cost of its overflow was negligible. Infinite if
/// that cost is unknown or large, as it is for a policy that lets a backlog grow.
double unfinished_upper(double upper, double overflow_cost);

}  // namespace selsp
