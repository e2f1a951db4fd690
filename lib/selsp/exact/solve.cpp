#include "selsp/exact/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/exact/beyond_limits.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/meter.hpp"
#include "selsp/exact/period_solve.hpp"
#include "selsp/exact/reachability.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

constexpr double cap_growth = 1.3;
/// Enough to see whether a cap binds, in about half the sweeps.
constexpr double trial_tolerance = 1e-3;

int as_cap(double level) { return static_cast<int>(std::min(level, Plant::max_quantity)); }

constexpr const char* solving_task = "the exact solution";

/// Solves on wider and wider limits, each time from the last values.
class Solver {
 public:
  Solver(const Plant& plant, const SolveOptions& options) : plant_(plant), options_(options) {
    // Each scale makes an overflow e times rarer, and the first few are too cheap to matter.
    limits_.backlogs = backlog_limits(plant, -0.7 * std::log(options.iteration.tolerance));
    for (int n = 0; n < plant.size(); ++n) {
      const bool open = std::isinf(plant.stock_limit(n)) || is_rare(plant, n);
      limits_.caps.push_back(open ? ample_cap(plant, n) : as_cap(plant.stock_limit(n)));
    }
    tolerance_ = options.iteration.tolerance;
    if (!chosen_caps(limits_).empty() || plant.backorders())
      tolerance_ = std::max(tolerance_, trial_tolerance);
  }

  Solution run() {
    require_fitting(solving_task, plant_, limits_, options_.max_states);
    for (IterationStart start;;) {
      const MarkovModel model(plant_, limits_);
      IterationResult result = solve_within(model, std::move(start));
      result.bounds.lower = best_lower_ = std::max(best_lower_, result.bounds.lower);
      const bool widened = limits_ != model.grid().limits();
      const bool finished = !widened && tolerance_ == options_.iteration.tolerance;
      const std::string obstacle = result.bounds.converged() && !finished ? obstacle_to_more() : "";
      if (!obstacle.empty()) result.bounds.stop_reason = StopReason::step_limit;
      if (finished || !result.bounds.converged()) {
        result.bounds.sweeps = sweeps_;
        if (!result.bounds.converged())
          result.bounds.upper = unfinished_upper(result.bounds.upper, overflow_cost_);
        return {{model.grid(), result.bounds, std::move(result.actions), std::move(result.values)},
                chosen_caps(model.grid().limits()),
                obstacle};
      }
      if (widened) {
        result.values = extended(result.values, model.grid(), StockGrid(limits_));
      } else {
        tolerance_ = options_.iteration.tolerance;
      }
      start = {.values = std::move(result.values), .cost = result.bounds.upper};
    }
  }

 private:
  [[nodiscard]] std::vector<int> chosen_caps(const StockLimits& limits) const {
    std::vector<int> products;
    for (int n = 0; n < plant_.size(); ++n) {
      if (limits.caps[n] < plant_.stock_limit(n)) products.push_back(n);
    }
    return products;
  }

  [[nodiscard]] std::string obstacle_to_more() const try {
    require_fitting(solving_task, plant_, limits_, options_.max_states);
    return sweeps_ < options_.iteration.max_sweeps ? "" : "the sweeps ran out";
  } catch (const TooLargeError& error) {
    return error.what();
  }

  /// Under backorders two solutions and the overflow share the tolerance.
  [[nodiscard]] IterationOptions round_options() const {
    return {.tolerance = plant_.backorders() ? tolerance_ / 3 : tolerance_,
            .max_sweeps = std::max(1, options_.iteration.max_sweeps - sweeps_),
            .progress = options_.iteration.progress};
  }

  IterationResult iterate_on(const FactoredModel& model, IterationStart start) {
    start.absolute_tolerance = round_options().tolerance * model.prices().negligible_cost();
    IterationResult result = iterate(model, std::move(start), round_options());
    sweeps_ += result.bounds.sweeps;
    return result;
  }

  /// Its lower bound holds for the plant. Limits that keep it from the upper one are widened.
  IterationResult solve_within(const MarkovModel& model, IterationStart start) {
    const FactoredModel factored(model);
    IterationResult result = iterate_on(factored, std::move(start));
    CostBounds& bounds = result.bounds;
    const double needed =
        bounds.upper - tolerance_ * std::max(bounds.lower, model.prices().negligible_cost());
    if (!plant_.backorders()) {
      if (!chosen_caps(limits_).empty()) bounds.lower = prove_lower(factored, result, needed);
      return result;
    }
    bounds.lower = 0;
    if (bounds.converged()) deepen_where_overflowing(model, result);
    if (!bounds.converged()) return result;
    const bool deepened = limits_ != model.grid().limits();
    if (deepened && obstacle_to_more().empty()) return result;
    const FactoredModel relaxed(model, with_cheap_overflow(model));
    const IterationResult lenient = iterate_on(relaxed, {.values = result.values,
                                                         .cost = bounds.upper,
                                                         .least_cost = deepened ? 0 : 0.9 * needed,
                                                         .most_cost = bounds.upper});
    bounds.stop_reason = lenient.bounds.stop_reason;
    const double allowance = overflow_allowance(relaxed, lenient.values);
    bounds.lower = std::max(0.0, prove_lower(relaxed, lenient, needed) - allowance);
    if (bounds.lower < needed && !deepened && limits_ == model.grid().limits()) {
      for (int& backlog : limits_.backlogs) backlog = backlog > 0 ? raised_cap(backlog) : 0;
    }
    return result;
  }

  double prove_lower(const FactoredModel& model, const IterationResult& result, double needed) {
    double lower = result.least_rate;
    for (const int n : chosen_caps(model.grid().limits())) {
      const double rate = std::max(0.0, rate_beyond_cap(model, result.values, n));
      lower = std::min(lower, rate);
      if (rate >= std::min(needed, result.least_rate)) continue;
      const int cap = limits_.caps[n];
      limits_.caps[n] = as_cap(std::min<double>(
          is_rare(plant_, n) ? cap_growth * cap + 1 : raised_cap(cap), plant_.stock_limit(n)));
    }
    return std::max(0.0, lower);
  }

  void deepen_where_overflowing(const MarkovModel& model, IterationResult& result) {
    double overflow_cost = 0;
    for (const std::vector<bool>& recurrent : closed_classes(model, result.actions)) {
      Meter meter(model, result.actions, recurrent, round_options());
      std::ranges::transform(limits_.backlogs, meter.needed_backlogs(result.bounds.upper),
                             limits_.backlogs.begin(), std::ranges::max);
      result.bounds.stop_reason = std::max(result.bounds.stop_reason, meter.stop_reason());
      overflow_cost = std::max(overflow_cost, meter.overflow_cost());
    }
    if (result.bounds.converged()) overflow_cost_ = overflow_cost;
  }

  const Plant& plant_;
  const SolveOptions& options_;
  StockLimits limits_;
  double tolerance_;
  int sweeps_ = 0;
  double best_lower_ = 0;
  double overflow_cost_ = plant_.backorders() ? unlimited : 0;  ///< As last measured.
};

}  // namespace

int raised_cap(int cap) { return as_cap(cap_growth * cap + 2); }

int ample_cap(const Plant& plant, int index) {
  const Product& product = plant[index];
  const double limit = plant.stock_limit(index);
  if (!worth_making(plant, index)) return as_cap(std::min(limit, 1.0));
  if (product.holding_cost == 0) {
    if (std::isfinite(limit)) return as_cap(limit);
    throw TooLargeError(fmt::format(
        "product '{}' costs nothing to hold, so its best stock has no limit; give it a max_stock",
        product.name));
  }
  const double economic =
      std::sqrt(2 * product.setup_cost / product.holding_cost / product.demand_mean);
  if (is_rare(plant, index)) {
    const bool pays =
        plant.backorders() || product.lost_sale_cost * product.demand_mean > product.holding_cost;
    return as_cap(std::min(limit, pays ? product.demand_mean * economic + 1 : 0));
  }
  const double time = std::max(typical_cycle_time(plant), economic);
  const double level = product.demand_mean * time + std::max(0.0, safety_stock(product, time));
  return as_cap(std::min(limit, cap_growth * level + 4));
}

Solution solve(const Plant& plant, const SolveOptions& options) {
  require_fit("the exact solver", exact_misfit(plant));
  if (plant.planned_in_periods()) return solve_in_periods(plant, options);
  return Solver(plant, options).run();
}

}  // namespace selsp
