#include <algorithm>

#include "selsp/core/keep_going.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/adaptive.hpp"

namespace selsp {
namespace {

/// Beyond this, a short search has no time for each product's own axes.
constexpr int most_products_for_own_axes = 12;

/// One search of the series.
struct Stage {
  double share = 0;   ///< Of the budget.
  double step = 1;    ///< The first, in the units of the search space.
  double length = 1;  ///< Of an evaluation, against the usual.
};

/// Five or six of these find which valley is deepest.
constexpr Stage trial{.share = 0.08};
/// These two share what is left: the first follows that valley, and the second has the long runs
/// and small steps that its flat bottom needs.
constexpr Stage descent{.share = 0.55, .step = 0.7};
constexpr Stage polish{.share = 0.45, .step = 0.4, .length = 3};

/// CMA-ES needs about the square of the dimension. But an evaluation looks at every product many
/// times a run, so from ten products on it is the work that is held constant.
double usual_evaluations(const Plant& plant) {
  constexpr double per_pair_of_products = 5000;
  constexpr double most = 1.2e5;
  constexpr double most_times_products = 1.2e6;
  return std::min({per_pair_of_products * plant.size() * plant.size(), most,
                   most_times_products / (has_halved_budgets(plant) ? 2 : 1) / plant.size()});
}

/// Few products have short cycles, and are served better by many short evaluations.
double usual_orders(const Plant& plant) {
  constexpr int few_products = 3;
  constexpr double per_product = 2500;
  constexpr double otherwise = 20'000;
  return plant.size() <= few_products ? per_product * plant.size() : otherwise;
}

/// A series of searches that share one budget, one curve and one progress bar.
class Stages {
 public:
  Stages(const Plant& plant, const MethodOptions& options) : plant_(plant), options_(options) {
    const double full = usual_evaluations(plant);
    evaluations_ = options.evaluations.value_or(
        static_cast<int>(budgeted(options, 0.1 * full, full, 2 * full)));
    const double orders = usual_orders(plant);
    orders_ =
        options.evaluation_orders.value_or(by_effort(options.effort, orders / 2, orders, orders));
  }

  RuleSettings search(const Rule& rule, const std::vector<RuleSettings>& starts, const Stage& plan,
                      double of_budget = 1) {
    const double share = plan.share * of_budget;
    const double length = plan.length;
    const auto progress = [&](const Progress& stage) {
      return keep_going(options_.progress, stage.task,
                        std::min(1.0, spent_ + share * stage.fraction));
    };
    const TuningResult result =
        tune(plant_, rule, starts,
             {.seed = options_.seed,
              .stage = ++stage_,
              .evaluations = static_cast<int>(share * evaluations_ / length),
              .orders = length * orders_,
              .population = tuning_options(plant_, options_).population,
              .step = plan.step,
              .progress = progress,
              // Its gains are small against the noise of part of a window.
              .races = false});
    spent_ += share;
    const double work = curve.empty() ? 0 : curve.back().work;
    for (const CurvePoint& point : result.curve) curve.push_back({work + point.work, point.cost});
    stop_reason = std::max(stop_reason, result.stop_reason);
    return result.settings;
  }

  std::vector<CurvePoint> curve;
  StopReason stop_reason = StopReason::finished;

 private:
  const Plant& plant_;
  const MethodOptions& options_;
  double evaluations_ = 0;
  double orders_ = 0;
  double spent_ = 0;
  std::uint64_t stage_ = 0;
};

SharedRule explained_adaptive() {
  // The weights that move the levels mean nothing to read.
  std::vector<std::string> headings{"reorder point", "make up to", "early-start point",
                                    "with time to spare, up to", "never beyond"};
  headings.resize(adaptive::parameter_count);
  return std::make_shared<ExplainedRule>(ExplainedRule{
      .rule = adaptive::rule(),
      .how_it_works =
          "Make a product when it falls to its reorder point, at least up to its level. How much "
          "further a run goes, and how early one starts, moves with the other products' stocks: "
          "the figures here are the resting ones. Ask selsp next for each decision.",
      .headings = headings,
      .why =
          [](const Advice& advice, const Plant& plant, const RuleSettings& settings) {
            return why_due(advice, plant, settings.values[adaptive::reorder_point],
                           !settings.sequence.empty(), with_time_to_spare);
          },
      .by_hand = false,
      .reported = {adaptive::reorder_point, adaptive::order_up_to}});
}

Outcome tune_adaptive(const Plant& plant, const MethodOptions& options, const Starts& starts) {
  const std::vector<RuleSettings> resting{
      adaptive::from_can_order(plant, settings_of(starts[0])),
      adaptive::from_preemptive_cycle(plant, settings_of(starts[1]))};
  const auto with_resting = [&](std::vector<RuleSettings> found) {
    found.insert(found.begin(), resting.begin(), resting.end());
    return found;
  };
  const Rule& rule = adaptive::rule();
  Rule trial_rule = rule;
  trial_rule.search_space = [](const Plant& on, const RuleSettings& start) {
    return adaptive::search_space(on, start, on.size() <= most_products_for_own_axes);
  };

  Stages stages(plant, options);
  std::vector<RuleSettings> found{stages.search(trial_rule, resting, trial)};
  for (const RuleSettings& start : adaptive::responsive_starts(plant, resting.front())) {
    found.push_back(stages.search(trial_rule, {start}, trial));
  }
  if (const auto keeping = adaptive::setup_keeping_starts(plant, resting.front()); !keeping.empty())
    found.push_back(stages.search(trial_rule, keeping, trial));
  // A cycle's levels are even in a way that base-stock levels, tuned around their ranking, are not.
  RuleSettings unsequenced = resting.back();
  unsequenced.sequence.clear();
  found.push_back(
      stages.search(trial_rule, {adaptive::responsive_starts(plant, unsequenced).front()}, trial));
  const double rest = 1 - trial.share * static_cast<double>(found.size());
  RuleSettings best = stages.search(rule, with_resting(found), descent, rest);
  best = stages.search(rule, with_resting({best}), polish, rest);
  return rule_outcome(explained_adaptive(), plant,
                      {std::move(best), stages.curve, stages.stop_reason});
}

}  // namespace

/// Its costs have many local minima, so short searches from several starts pick one to go on from.
/// The tuned can-order rule and preemptive cycle, which contain the other four rules, are among the
/// starts at every stage.
Method adaptive_method() {
  return {.name = adaptive::rule().name,
          .summary = "tuned levels that move with the other products' stocks",
          .slow = true,
          .needs = always({can_order_method(), preemptive_cycle_method()}),
          .run = tune_adaptive,
          .rule = explained_adaptive()};
}

}  // namespace selsp
