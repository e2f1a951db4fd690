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

/// Whether a policy is seen to keep its backlogs within the limits. One that lets them grow pays
/// about half of its cost for overflow, and that cost says nothing of the plant's.
inline bool holds_backlogs(double overflow_cost, double cost) {
  return overflow_cost <= 0.1 * cost;
}

}  // namespace selsp
