#pragma once

#include <vector>

#include "selsp/exact/iteration.hpp"

namespace selsp {

/// What one product of a block meets in a time unit.
struct ProductUse {
  double cost = 0;  ///< Without surcharges.
  /// Per knot of its surcharges, the time near that stock with the machine idle. A stock between
  /// two knots counts for each by its nearness.
  std::vector<double> idle_time;
  std::vector<double> waiting_time;  ///< The same, with the machine at work for another product.
};

/// Under a solution's policy, estimated on one sampled path. It steers the search for prices, and
/// no bound rests on it. The model must have surcharges.
std::vector<ProductUse> sampled_use(const FactoredModel& model, const IterationResult& solution);

}  // namespace selsp
