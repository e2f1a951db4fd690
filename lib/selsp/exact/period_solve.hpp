#pragma once

#include "selsp/exact/period_model.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/exact/sparse_smdp.hpp"

namespace selsp {

/// `solve` for a plant under Timing::periods.
Solution solve_in_periods(const Plant& plant, const SolveOptions& options);

/// Backlog limits to start from; empty under lost sales.
std::vector<int> first_period_backlogs(const Plant& plant);

/// Throws TooLargeError, naming `task`, if the model would not fit with so many more bytes a cell,
/// or has over `max_states`.
void require_period_model_fits(std::string_view task, const Plant& plant, const StockLimits& limits,
                               double bytes_per_cell, double max_states);

/// What the units cost per period that pass a backlog limit under these choices, at the high price
/// of Prices::of. It is found to within half of `negligible`, or to within half of itself.
CostBounds overflow_cost(const PeriodModel& model, PeriodChoices choices, double negligible,
                         const IterationOptions& options);

}  // namespace selsp
