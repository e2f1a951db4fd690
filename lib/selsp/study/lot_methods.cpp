#include "selsp/study/lot_methods.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/cyclic/annealing.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/basic_period.hpp"
#include "selsp/policy/fixed_pitch.hpp"
#include "selsp/policy/lot_rules.hpp"
#include "selsp/search/pitch_search.hpp"
#include "selsp/study/effort.hpp"

namespace selsp {
namespace {

/// Two numbers need no more.
constexpr int shared_level_evaluations = 480;
constexpr int shared_level_population = 12;

Outcome tune_lot_rule(const Plant& plant, const Rule& rule, const MethodOptions& options,
                      const Starts& starts) {
  const RuleSettings textbook =
      lot_rules::from_base_stock(plant, rule, base_stock::textbook_settings(plant));
  TuningOptions tuning = tuning_options(plant, options);
  if (!options.shared_levels) {
    const RuleSettings& tuned = std::get<SavedRule>(starts.front()->policy).settings;
    return tuned_outcome(
        plant, rule,
        tune(plant, rule, {lot_rules::from_base_stock(plant, rule, tuned), textbook}, tuning));
  }
  Rule shared = rule;
  shared.search_space = lot_rules::shared_search_space;
  shared.drop_product = nullptr;
  tuning.stage = 1;
  tuning.population = shared_level_population;
  tuning.evaluations =
      options.evaluations.value_or(std::min(tuning.evaluations, shared_level_evaluations));
  const RuleSettings even = shared.search_space(plant, textbook).decode(std::vector<double>(2));
  return tuned_outcome(plant, rule, tune(plant, shared, {even}, tuning));
}

Outcome tune_pitch(const Plant& plant, const MethodOptions& options, const Starts& /*starts*/) {
  const Rule& rule = fixed_pitch::rule();
  TuningOptions tuning = tuning_options(plant, options);
  if (std::ranges::all_of(plant.products(), [](const Product& p) {
        return (p.target() && p.setup_cost == 0) || p.demand_mean == 0;
      })) {
    if (!plant.whole_units()) tuning.orders /= 8;  // such orders are dearer to draw, and larger
    return tuned_outcome(plant, rule, search_pitch(plant, tuning));
  }
  std::vector<RuleSettings> starts;
  for (const double slack : {1.1, 1.5, 2.5, 5.0, 10.0}) {
    const double pitch = slack * fixed_pitch::shortest_pitch(plant);
    for (const double pitches : {1.5, 4.0})
      starts.push_back(fixed_pitch::settings_for(plant, pitch, pitches * pitch));
  }
  return tuned_outcome(plant, rule, tune(plant, rule, starts, tuning));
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

Outcome anneal_basic_period(const Plant& plant, const MethodOptions& options,
                            const Starts& /*starts*/) {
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
  return tuned_outcome(plant, basic_period::rule(),
                       {.settings = best->settings,
                        .stop_reason = std::max(tries[0].stop_reason, tries[1].stop_reason)});
}

}  // namespace

Method lot_rule_method(const Rule& rule) {
  return {
      .name = rule.name,
      .label = rule.has_sequence ? "FIS" : "LDS",
      .summary = rule.has_sequence ? "(s, S) lots, taken in the order of the cheapest tour"
                                   : "(s, S) lots, the least cover first",
      .rule = &rule,
      .needs =
          [](const Plant&, const MethodOptions& options) {
            return options.shared_levels ? std::vector<std::string>()
                                         : std::vector<std::string>{"base-stock"};
          },
      .run = [&rule](const Plant& plant, const MethodOptions& options,
                     const Starts& starts) { return tune_lot_rule(plant, rule, options, starts); }};
}

Method fixed_pitch_method() {
  return {.name = "fixed-pitch",
          .label = "FSFP",
          .summary = "lots that all take the same time, the least cover first",
          .rule = &fixed_pitch::rule(),
          .run = tune_pitch};
}

Method basic_period_method() {
  return {.name = "basic-period",
          .summary = "a timetable with power-of-two cycles and order-up-to levels",
          .rule = &basic_period::rule(),
          .run = anneal_basic_period};
}

}  // namespace selsp
