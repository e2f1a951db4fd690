#pragma once

#include "selsp/simulation/sample.hpp"

namespace selsp {

/// What a sample says about whether its runs were long enough to show the long run.
struct SteadyStateCheck {
  /// The longest cycle of any product that matters, and that product; no_product if it is
  /// a setup or a lot that takes so long.
  double cycle = 0;
  int slowest = no_product;
  /// The most that the products whose cycles do not fit, and do not matter, can add to the cost.
  double neglected_cost = 0;
  /// A product whose stock still remembers its past, or no_product.
  int unsettled = no_product;
  /// The halves of the runs differ in cost, or all stocks together remember their past.
  bool line_unsettled = false;
  /// A product whose stock rises or falls without slowing, and its change per time unit.
  int drifting = no_product;
  double drift = 0;
};

/// `warm_up` is the least that the sample's replications had, in time units.
SteadyStateCheck check_steady_state(const Plant& plant, const Sample& sample, double warm_up);

}  // namespace selsp
