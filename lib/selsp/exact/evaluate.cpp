#include "selsp/exact/evaluate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/memory.hpp"
#include "selsp/core/text.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/meter.hpp"
#include "selsp/exact/policy_table.hpp"
#include "selsp/exact/reachability.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/tally.hpp"

namespace selsp {
namespace {

/// Beyond this a policy is taken to let some backlog grow without end.
constexpr int most_deepenings = 7;

MarkovModel model_within(const Plant& plant, const StockLimits& limits) {
  require_memory(iteration_bytes(plant, limits),
                 fmt::format("the policy's exact model, with {} states,",
                             describe_count(limits.count_states())));
  return {plant, limits};
}

StockLimits limits_for(const Plant& plant, const Policy& policy) {
  require_fit("exact evaluation", markov_misfit(plant));
  require_no_memory(policy);
  const std::vector<double> ceilings = policy.stock_ceilings();
  StockLimits limits{.backlogs = backlog_limits(plant, 12)};
  for (int n = 0; n < plant.size(); ++n) {
    const double highest = std::max(ceilings[n], plant[n].initial_stock);
    limits.caps.push_back(
        static_cast<int>(std::min({highest, plant.stock_limit(n), Plant::max_quantity})));
  }
  return limits;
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

MarkovModel model_for(const Plant& plant, const Policy& policy) {
  return model_within(plant, limits_for(plant, policy));
}

ExactEvaluation evaluate_exactly(const Plant& plant, const Policy& policy,
                                 const ExactEvaluationOptions& options) {
  StockLimits limits = limits_for(plant, policy);
  for (int deepenings = 0; deepenings <= most_deepenings; ++deepenings) {
    const MarkovModel model = model_within(plant, limits);
    Meter meter = meter_for(model, policy, options.iteration);
    ExactEvaluation evaluation{.bounds =
                                   meter.measure(model.prices(), model.prices().negligible_cost())};
    if (evaluation.bounds.converged())
      limits.backlogs = meter.needed_backlogs(evaluation.bounds.cost());
    if (limits != model.grid().limits() && meter.stop_reason() == StopReason::finished) continue;
    if (options.details) {
      const Tally tally = meter.tally();
      if (meter.stop_reason() == StopReason::finished)
        evaluation.performance = summarise(plant, tally);
    }
    evaluation.bounds.stop_reason = meter.stop_reason();
    evaluation.performance.cost.mean = evaluation.bounds.cost();
    return evaluation;
  }
  throw InputError(
      "under this policy a backlog passes every limit tried, so it seems to grow without end");
}

}  // namespace selsp
