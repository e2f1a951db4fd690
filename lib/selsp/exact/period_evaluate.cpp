#include "selsp/exact/period_evaluate.hpp"

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/exact/meter.hpp"
#include "selsp/exact/period_iteration.hpp"
#include "selsp/exact/period_solve.hpp"
#include "selsp/exact/policy_table.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/plant/periods.hpp"
#include "selsp/policy/admissible.hpp"

namespace selsp {
namespace {

PeriodPlan plan_from(Policy& policy, const Plant& plant, int setup, std::vector<double>& stock) {
  PeriodPlan plan;
  for (double used = 0; used < 1 - period_slack;) {
    const Situation situation{.setup = setup, .stock = stock, .time = used};
    const Order order = admissible(policy.decide(situation), plant, situation);
    const int n = order.product;
    if (n == no_product) break;
    const double setup_time = changeover_for(order, plant, situation).time;
    const double room = room_in_period(used + setup_time, plant[n].unit_time, true);
    if (setup_time > 0 && plant.spec().idle_keeps_setup ? !fits_in_period(used + setup_time)
                                                        : room == 0)
      break;

    const double wanted =
        order.kind == Order::Kind::set_up
            ? 0
            : std::ceil(std::min({order.up_to - stock[n], order.quantity, Plant::max_quantity}));
    const double units = std::min(wanted, room);
    if (plan.empty() || plan.back().product != n) plan.push_back({n});
    plan.back().units += static_cast<int>(units);
    stock[n] += units;
    setup = n;
    used += setup_time + units * plant[n].unit_time;
    if (units < wanted) break;
  }
  return plan;
}

}  // namespace

PeriodPlans tabulate(const Policy& policy, const PeriodModel& model) {
  require_no_memory(policy);
  const Plant& plant = model.plant();
  const StockGrid& grid = model.grid();
  const auto own = policy.clone();
  std::vector<double> stock(plant.size());
  PeriodPlans plans;
  for (std::size_t state = 0; state < model.states(); ++state) {
    for (int n = 0; n < plant.size(); ++n)
      stock[n] = grid.stock_of(state, n) + dead_stock(plant[n]);
    plans.add(plan_from(*own, plant, grid.setup_of(state), stock));
    for (int n = 0; n < plant.size(); ++n) {
      if (stock[n] > grid.caps()[n] + dead_stock(plant[n]))
        throw InputError(fmt::format("the policy makes '{}' beyond the cap of {}", plant[n].name,
                                     grid.caps()[n]));
    }
  }
  return plans;
}

ExactEvaluation evaluate_in_periods(const Plant& plant, const Policy& policy, StockLimits limits,
                                    const ExactEvaluationOptions& options) {
  constexpr int most_period_deepenings = 7;
  constexpr double least_visible = 1e-9;  // rounding in the values hides any smaller overflow
  for (int deepenings = 0; deepenings <= most_period_deepenings; ++deepenings) {
    require_period_model_fits("the policy's exact model", plant, limits, 0, options.max_states);
    const PeriodModel model(plant, limits);
    const PeriodPlans plans = tabulate(policy, model);
    StopReason stop_reason = StopReason::finished;
    const auto measure = [&](const Prices& prices, double scale, double tolerance) {
      const IterationOptions iteration{tolerance, options.iteration.max_sweeps,
                                       options.iteration.progress};
      const CostBounds bounds = PeriodIteration(model, prices, {}, iteration, tolerance * scale)
                                    .evaluate(model.choices_of(plans, prices));
      stop_reason = std::max(stop_reason, bounds.stop_reason);
      return bounds;
    };
    const Prices prices = Prices::of(plant, limits);
    if (plant.backorders()) {
      const double negligible = std::max(options.iteration.tolerance, least_visible) *
                                measure(prices, prices.negligible_cost(), 0.1).lower;
      const CostBounds overflow =
          overflow_cost(model, model.choices_of(plans, prices), negligible, options.iteration);
      if (!overflow.converged()) return without_cost(backlogs_unchecked, overflow.stop_reason);
      if (overflow.upper > negligible) {
        for (int& backlog : limits.backlogs)
          backlog =
              backlog > 0 ? static_cast<int>(std::min(1.5 * backlog + 2, Plant::max_quantity)) : 0;
        continue;
      }
    }
    ExactEvaluation evaluation{
        .bounds = measure(prices, prices.negligible_cost(), options.iteration.tolerance)};
    if (options.details && stop_reason == StopReason::finished) {
      const Tally tally = measured_tally(plant, options.iteration.tolerance, measure);
      if (stop_reason == StopReason::finished) evaluation.performance = summarise(plant, tally);
    }
    evaluation.bounds.stop_reason = stop_reason;
    evaluation.performance.cost.mean = evaluation.bounds.cost();
    return evaluation;
  }
  return without_cost(backlog_endless, StopReason::step_limit);
}

}  // namespace selsp
