#include <cmath>

#include "selsp/core/parallel.hpp"
#include "selsp/cyclic/annealing.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/basic_period.hpp"
#include "selsp/policy/wheel_space.hpp"

namespace selsp {
namespace {

SharedRule explained_basic_period() {
  return std::make_shared<ExplainedRule>(ExplainedRule{
      .rule = basic_period::rule(),
      .how_it_works = "Follow a product wheel: each product is due at its first time, and from "
                      "then on every so many periods. Take them in the order in which they fall "
                      "due, and make each up to its level.",
      .headings = {"every … periods", "first due at", "make up to"},
      .why = [](const Advice&, const Plant&,
                const RuleSettings&) { return "It comes first in the timetable."; },
      .why_idle = "The timetable has no lot to make now.",
      .reported = {basic_period::order_up_to}});
}

constexpr int highest_stochastic_multiplier = 32;

/// Haessler and Hogue's heuristic as the paper simplifies it: multipliers from the economic cycles,
/// and the period lengthened until the plan works.
BasicPeriodPlan starting_plan(const std::vector<CyclicItem>& items, double least_period,
                              const std::function<double(const BasicPeriodPlan&)>& cost) {
  std::vector<BasicPeriodPlan> plans{{.multipliers = std::vector<int>(items.size(), 1)}};
  if (std::ranges::all_of(
          items, [](const CyclicItem& item) { return item.setup_cost * item.holding_slope > 0; })) {
    plans.push_back(doll_whybark_plan(items));
    for (int& multiplier : plans.back().multipliers)
      multiplier = std::min(multiplier, highest_stochastic_multiplier);
  }
  for (BasicPeriodPlan& plan : plans) {
    const double cheapest = cheapest_period(items, plan.multipliers);
    plan.period = std::max({std::isfinite(cheapest) ? cheapest : 0,
                            shortest_period(items, plan.multipliers), least_period});
    for (int tries = 0; tries < 300 && std::isinf(cost(plan)); ++tries) plan.period *= 1.1;
  }
  return std::ranges::min(plans, {}, cost);
}

Outcome anneal_basic_period(const Plant& plant, const MethodOptions& options) {
  const std::vector<CyclicItem> items = cyclic_items(plant);
  const auto cost = [&](const BasicPeriodPlan& plan) {
    const auto planned = basic_period::plan_levels(plant, items, plan);
    return planned ? planned->estimate.cost.mean : unlimited;
  };
  const BasicPeriodPlan start = starting_plan(items, 0.01 * typical_cycle_time(plant), cost);
  std::vector<AnnealingResult> tries(2);
  const AnnealingOptions annealing{
      .steps = options.evaluations
                   ? *options.evaluations / static_cast<int>(tries.size())
                   : budgeted(options, 40, 150, 400) * std::min(plant.size() + 2, 20),
      .highest_multiplier = highest_stochastic_multiplier,
      .progress = options.progress};
  parallel_each(tries.size(), [&](std::size_t i) {
    tries[i] = anneal(start, cost, StreamKey(options.seed, Purpose::sampling).child(i), annealing);
  });
  const auto best = basic_period::plan_levels(
      plant, items, std::ranges::min(tries, {}, &AnnealingResult::cost).plan);
  if (!best) throw InputError("no period was found at which the machine keeps up");
  return rule_outcome(explained_basic_period(), plant,
                      {.settings = best->settings,
                       .stop_reason = std::max(tries[0].stop_reason, tries[1].stop_reason)});
}

Outcome find_basic_period(const Plant& plant, const MethodOptions& options,
                          const Starts& /*starts*/) {
  if (basic_period::has_lead_time_model(plant)) return anneal_basic_period(plant, options);
  return rule_outcome(
      explained_basic_period(), plant,
      tune(plant, basic_period::rule(), wheel_starts(plant), tidy_tuning_options(plant, options)));
}

}  // namespace

/// Where the paper's lead-time model holds, simulated annealing on its cost, from the deterministic
/// problem's heuristic solution. Elsewhere a search by simulation.
Method basic_period_method() {
  return {.name = basic_period::rule().name,
          .summary = "a product wheel, with power-of-two cycles and order-up-to levels",
          .run = find_basic_period,
          .rule = explained_basic_period()};
}

}  // namespace selsp
