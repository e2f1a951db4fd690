#include "selsp/exact/evaluate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/meter.hpp"
#include "selsp/exact/period_evaluate.hpp"
#include "selsp/exact/period_solve.hpp"
#include "selsp/exact/policy_table.hpp"
#include "selsp/exact/reachability.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/admissible.hpp"
#include "selsp/policy/tally.hpp"

namespace selsp {
namespace {

/// Beyond this a policy is taken to let some backlog grow without end.
constexpr int most_deepenings = 7;
constexpr double rough_tolerance = 0.1;

MarkovModel model_within(const Plant& plant, const StockLimits& limits, double max_states) {
  require_fitting("the policy's exact model", plant, limits, max_states);
  return {plant, limits};
}

Meter meter_for(const MarkovModel& model, const Policy& policy, const IterationOptions& options) {
  std::vector<Action> actions = tabulate(policy, model);
  const auto classes = closed_classes(model, actions);
  if (classes.size() > 1) {
    throw InputError(fmt::format(
        "this policy ends up in one of {} closed sets of states, as chance has it, so it has no "
        "single long-run cost; simulate it to get their mean",
        classes.size()));
  }
  return {model, std::move(actions), classes.front(), options};
}

}  // namespace

StockLimits limits_for(const Plant& plant, const Policy& policy) {
  require_fit("exact evaluation", exact_misfit(plant));
  require_no_memory(policy);
  const std::vector<double> ceilings = checked_ceilings(policy, plant);
  StockLimits limits{.backlogs = plant.planned_in_periods() ? first_period_backlogs(plant)
                                                            : backlog_limits(plant, 12)};
  for (int n = 0; n < plant.size(); ++n) {
    const double highest = std::max(std::ceil(ceilings[n]), 0.0);
    limits.caps.push_back(
        static_cast<int>(std::min({highest, plant.stock_limit(n), Plant::max_quantity})));
  }
  return limits;
}

ExactEvaluation evaluate_exactly(const Plant& plant, const Policy& policy,
                                 const ExactEvaluationOptions& options) {
  StockLimits limits = limits_for(plant, policy);
  if (plant.planned_in_periods()) return evaluate_in_periods(plant, policy, limits, options);
  for (int deepenings = 0; plant.backorders(); ++deepenings) {
    const MarkovModel model = model_within(plant, limits, options.max_states);
    Meter meter = meter_for(model, policy, options.iteration);
    // The cost only sets how much overflow is negligible.
    const CostBounds rough =
        meter.measure(model.prices(), model.prices().negligible_cost(), rough_tolerance);
    limits.backlogs = meter.needed_backlogs(rough.lower);
    if (meter.stop_reason() != StopReason::finished)
      return without_cost(backlogs_unchecked, meter.stop_reason());
    if (limits == model.grid().limits()) break;
    if (deepenings == most_deepenings) {
      return without_cost(backlog_endless, StopReason::step_limit);
    }
  }
  const MarkovModel model = model_within(plant, limits, options.max_states);
  Meter meter = meter_for(model, policy, options.iteration);
  ExactEvaluation evaluation{.bounds =
                                 meter.measure(model.prices(), model.prices().negligible_cost(),
                                               options.iteration.tolerance)};
  if (options.details) {
    const Tally tally = meter.tally();
    if (meter.stop_reason() == StopReason::finished)
      evaluation.performance = summarise(plant, tally);
  }
  evaluation.bounds.stop_reason = meter.stop_reason();
  evaluation.performance.cost.mean = evaluation.bounds.cost();
  return evaluation;
}

}  // namespace selsp
