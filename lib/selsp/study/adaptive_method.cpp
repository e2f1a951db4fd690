#include "selsp/study/adaptive_method.hpp"

#include <algorithm>

#include "selsp/core/keep_going.hpp"
#include "selsp/policy/adaptive.hpp"
#include "selsp/study/effort.hpp"

namespace selsp {
namespace {

/// Beyond this, a short search has no time for each product's own axes.
constexpr int most_products_for_own_axes = 12;
constexpr double trial_share = 0.08;

/// A series of searches that share one budget, one curve and one progress bar.
class Stages {
 public:
  Stages(const Plant& plant, const MethodOptions& options) : plant_(plant), options_(options) {
    // An evaluation looks at every product many times a run, so many products get fewer.
    const double full = std::min({5000.0 * plant.size() * plant.size(), 1.2e5,
                                  (has_halved_budgets(plant) ? 0.6e6 : 1.2e6) / plant.size()});
    evaluations_ = options.evaluations.value_or(
        static_cast<int>(budgeted(options, 0.1 * full, full, 2 * full)));
    const double orders = plant.size() <= 3 ? 2500.0 * plant.size() : 20'000.0;
    orders_ = options.evaluation_orders.value_or(by_effort(options.effort, 0.5, 1.0, 1.0) * orders);
  }

  /// Spends `share` of the budget, on evaluations `length` times the usual.
  RuleSettings search(const Rule& rule, const std::vector<RuleSettings>& starts, double share,
                      double step, double length = 1) {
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
              .step = step,
              .progress = progress});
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

Outcome run(const Plant& plant, const MethodOptions& options, const Starts& starts) {
  const auto settings_of = [&](int index) {
    return std::get<SavedRule>(starts[index]->policy).settings;
  };
  const std::vector<RuleSettings> resting{adaptive::from_can_order(plant, settings_of(0)),
                                          adaptive::from_preemptive_cycle(plant, settings_of(1))};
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
  std::vector<RuleSettings> found{stages.search(trial_rule, resting, trial_share, 1)};
  for (const RuleSettings& start : adaptive::responsive_starts(plant, resting.front())) {
    found.push_back(stages.search(trial_rule, {start}, trial_share, 1));
  }
  // A cycle's levels are even in a way that base-stock levels, tuned around their ranking, are not.
  RuleSettings unsequenced = resting.back();
  unsequenced.sequence.clear();
  found.push_back(stages.search(
      trial_rule, {adaptive::responsive_starts(plant, unsequenced).front()}, trial_share, 1));
  const double rest = 1 - trial_share * static_cast<double>(found.size());
  RuleSettings best = stages.search(rule, with_resting(found), 0.55 * rest, 0.7);
  best = stages.search(rule, with_resting({best}), 0.45 * rest, 0.4, 3);
  return {SavedRule{&rule, plant.product_names(), std::move(best)}, stages.curve,
          stages.stop_reason};
}

}  // namespace

Method adaptive_method() {
  return {.name = "adaptive",
          .summary = "tuned levels that move with the other products' stocks",
          .rule = &adaptive::rule(),
          .slow = true,
          .needs =
              [](const Plant&, const MethodOptions&) {
                return std::vector<std::string>{"can-order", "preemptive-cycle"};
              },
          .run = run};
}

}  // namespace selsp
