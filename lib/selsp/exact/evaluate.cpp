#include "selsp/exact/evaluate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/memory.hpp"
#include "selsp/core/text.hpp"
#include "selsp/exact/choice.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/policy_table.hpp"
#include "selsp/exact/reachability.hpp"

namespace selsp {
namespace {

/// Measures long-run rates under one policy, and remembers if any measurement was stopped.
class Meter {
 public:
  Meter(const MarkovModel& model, std::vector<Action> policy, const IterationOptions& options)
      : model_(model), policy_(std::move(policy)), options_(options) {}

  /// `scale` is a size of the rate, below which its digits stop mattering.
  CostBounds measure(Prices prices, double scale) {
    if (stop_reason_ != StopReason::finished) return {};
    const CostBounds bounds =
        iterate(FactoredModel(model_, std::move(prices)),
                {.policy = policy_, .absolute_tolerance = options_.tolerance * scale}, options_)
            .bounds;
    stop_reason_ = bounds.stop_reason;
    return bounds;
  }

  Tally tally() {
    const Plant& plant = model_.plant();
    Tally tally(plant.size());
    tally.time = 1;
    const auto rate = [&](double scale, const auto& set_price) {
      Prices prices = Prices::none(plant);
      set_price(prices);
      return measure(std::move(prices), scale).cost();
    };
    double dearest_setup = 0;
    for (int n = 0; n < plant.size(); ++n) {
      Tally::PerProduct& product = tally.products[n];
      product.demanded = plant[n].demand_mean;
      product.stock_time = rate(1, [n](Prices& prices) { prices.holding[n] = 1; });
      product.lost = rate(product.demanded, [n](Prices& prices) { prices.lost_sale[n] = 1; });
      product.made = std::max(0.0, product.demanded - product.lost);
      tally.production_time += product.made * plant[n].unit_time;
      dearest_setup = std::max(dearest_setup, plant[n].setup_cost * plant[n].demand_mean);
    }
    tally.setup_time = rate(1, [](Prices& prices) { prices.setup_time = 1; });
    tally.setup_cost =
        rate(0.01 * dearest_setup, [](Prices& prices) { prices.setup_cost_weight = 1; });
    return tally;
  }

  [[nodiscard]] StopReason stop_reason() const { return stop_reason_; }

 private:
  const MarkovModel& model_;
  std::vector<Action> policy_;
  const IterationOptions& options_;
  StopReason stop_reason_ = StopReason::finished;
};

}  // namespace

MarkovModel model_for(const Plant& plant, const Policy& policy) {
  const std::vector<double> ceilings = policy.stock_ceilings();
  std::vector<int> caps;
  for (int n = 0; n < plant.size(); ++n) {
    const double highest = std::max(ceilings[n], plant[n].initial_stock);
    caps.push_back(
        static_cast<int>(std::min({highest, plant.stock_limit(n), Plant::max_quantity})));
  }
  require_memory(iteration_bytes(plant, caps),
                 fmt::format("the policy's exact model, with {} states,",
                             describe_count(StockGrid::count_states(caps))));
  return {plant, std::move(caps)};
}

ExactEvaluation evaluate_exactly(const Plant& plant, const Policy& policy,
                                 const ExactEvaluationOptions& options) {
  require_no_memory(policy);
  const MarkovModel model = model_for(plant, policy);
  std::vector<Action> actions = tabulate(policy, model);
  const auto classes = closed_classes(model, actions);
  if (classes.size() > 1) {
    throw InputError(fmt::format(
        "this policy ends up in one of {} closed sets of states, as chance has it, so it has no "
        "single long-run cost; simulate it to get their mean",
        classes.size()));
  }
  for (std::size_t state = 0; state < actions.size(); ++state) {
    if (!classes.front()[state]) actions[state] = unvisited;
  }

  Meter meter(model, std::move(actions), options.iteration);
  ExactEvaluation evaluation{.bounds = meter.measure(Prices::of(plant), 0)};
  if (options.details) {
    const Tally tally = meter.tally();
    evaluation.bounds.stop_reason = meter.stop_reason();
    if (evaluation.bounds.converged()) evaluation.performance = summarise(plant, tally);
  }
  evaluation.performance.cost.mean = evaluation.bounds.cost();
  return evaluation;
}

}  // namespace selsp
