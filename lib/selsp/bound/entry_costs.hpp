#pragma once

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Per product, what a lone one is charged for each setup, its time at `time_price` included.
///
/// Each may come from its cheapest predecessor. But a run has only one successor, so those of
/// `singles` that many would follow charge a fee for it, and are paid that fee for each run of
/// their own. Any fees leave the total at or below the true one.
std::vector<double> entry_costs(const Plant& plant, const std::vector<int>& singles,
                                double time_price);

}  // namespace selsp
