#pragma once

#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/period_model.hpp"
#include "selsp/exact/period_plan.hpp"
#include "selsp/exact/stock_grid.hpp"

namespace selsp {

/// `evaluate_exactly` for a plant under Timing::periods, from limits that hold the policy's stocks.
ExactEvaluation evaluate_in_periods(const Plant& plant, const Policy& policy, StockLimits limits,
                                    const ExactEvaluationOptions& options);

/// The plan that a policy without memory follows from each state of the model.
PeriodPlans tabulate(const Policy& policy, const PeriodModel& model);

}  // namespace selsp
