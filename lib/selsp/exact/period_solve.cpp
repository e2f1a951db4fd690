#include "selsp/exact/period_solve.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/core/text.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/exact/beyond_limits.hpp"
#include "selsp/exact/period_iteration.hpp"
#include "selsp/exact/period_planner.hpp"
#include "selsp/plant/discrete_demand.hpp"
#include "selsp/plant/periods.hpp"

namespace selsp {
namespace {

constexpr const char* period_task = "the exact solution";
/// Nodes of the graph times cells: about ten seconds for each search of the best plans.
constexpr double most_planning_work = 1e10;

/// About the stock that a run makes.
double usual_lot(const Plant& plant, int n) {
  const Product& product = plant[n];
  const double economic =
      product.holding_cost > 0
          ? std::sqrt(2 * product.setup_cost * product.demand_mean / product.holding_cost)
          : 0;
  return std::max(economic, product.demand_mean *
                                std::min(common_cycle_time(plant), typical_cycle_time(plant)));
}

/// Where a setup is lost at each period's end, no lot is larger than a period holds.
double least_setup_cost_rate(const Plant& plant, int n) {
  const Product& product = plant[n];
  if (plant.spec().idle_keeps_setup || product.demand_mean == 0) return 0;
  return product.setup_cost * product.demand_mean /
         room_in_period(product.setup_time, product.unit_time, true);
}

int first_period_cap(const Plant& plant, int n) {
  const Product& product = plant[n];
  if (!worth_making(plant, n) || product.holding_cost == 0) return ample_cap(plant, n);
  const double level =
      1.1 * usual_lot(plant, n) + product.demand_mean + 3 * std::sqrt(product.demand_variance) + 3;
  return static_cast<int>(std::min({level, plant.stock_limit(n), Plant::max_quantity}));
}

/// Solves on wider and wider limits, each time from the last values. A unit beyond a backlog limit
/// is forgiven, which can only lower the cost.
class PeriodSolver {
 public:
  PeriodSolver(const Plant& plant, const SolveOptions& options)
      : plant_(plant), options_(options), limits_{.backlogs = first_period_backlogs(plant)} {
    for (int n = 0; n < plant.size(); ++n) limits_.caps.push_back(first_period_cap(plant, n));
    const bool chosen = plant.backorders() || std::ranges::count(open_caps(), true) > 0;
    tolerance_ = std::max(options.iteration.tolerance, chosen ? 1e-3 : 0);
  }

  Solution run() {
    PeriodGraph graph = fitting_graph();
    for (std::vector<double> values;;) {
      const PeriodModel model(plant_, limits_);
      PeriodPlanner planner(model, graph);
      const std::vector<bool> open = open_caps();
      PeriodIteration iteration = iteration_from(model, std::move(values));
      CostBounds bounds = counted(iteration.optimise(planner, {}));
      const double needed =
          bounds.upper -
          tolerance_ * std::max(bounds.lower, Prices::of(plant_, limits_).negligible_cost());
      if (plant_.backorders()) add_overflow(model, iteration.choices(), bounds);
      const bool deepened = limits_ != model.grid().limits();
      if (plant_.backorders() || std::ranges::count(open, true) > 0)
        bounds.lower = prove_lower(model, planner, iteration, open,
                                   bounds.converged() && !deepened ? needed : 0);
      bounds.lower = best_lower_ = std::max(best_lower_, bounds.lower);

      const bool widened = limits_ != model.grid().limits();
      const bool finished = !widened && tolerance_ == options_.iteration.tolerance;
      if (!finished && bounds.converged() && bounds.lower < needed && !widened)
        bounds.stop_reason = StopReason::step_limit;
      std::optional<PeriodGraph> next;
      std::string obstacle;
      try {
        if (bounds.converged() && !finished) next = fitting_graph();
      } catch (const TooLargeError& error) {
        obstacle = error.what();
      }
      if (!next) {
        if (bounds.lower < needed || !finished)
          bounds.stop_reason = std::max(bounds.stop_reason, StopReason::step_limit);
        bounds.sweeps = sweeps_;
        if (!bounds.converged()) bounds.upper = unfinished_upper(bounds.upper, overflow_cost_);
        std::vector<int> chosen = plant_.by_name();
        std::ranges::sort(chosen);
        std::erase_if(chosen, [&](int n) { return !open[n]; });
        return {table_of(model, bounds, iteration.best_plans(planner), iteration.values()), chosen,
                obstacle};
      }
      if (!widened) tolerance_ = options_.iteration.tolerance;
      values =
          extended(for_all_setups(model, iteration.values()), model.grid(), StockGrid(limits_));
      values.resize(model.keeps_setup() ? values.size() : StockGrid(limits_).cells());
      graph = std::move(*next);
    }
  }

 private:
  [[nodiscard]] std::vector<bool> open_caps() const {
    std::vector<bool> open(plant_.size());
    for (int n = 0; n < plant_.size(); ++n) open[n] = limits_.caps[n] < plant_.stock_limit(n);
    return open;
  }

  [[nodiscard]] PeriodGraph fitting_graph() const {
    constexpr double most_nodes = 2e5;
    require_period_model_fits(period_task, plant_, limits_, 0, options_.max_states);
    const double cells = limits_.count_states() / (plant_.size() + 1);
    // One who limits the states wants the work limited too.
    const double work = std::min(most_planning_work, 200 * options_.max_states);
    PeriodGraph graph(plant_, limits_, std::min(most_nodes, work / cells));
    require_period_model_fits(period_task, plant_, limits_, PeriodPlanner::bytes_per_cell(graph),
                              options_.max_states);
    return graph;
  }

  /// The solution, the overflow and the proof share the tolerance.
  [[nodiscard]] IterationOptions round_options() const {
    return {tolerance_ / 3, std::max(1, options_.iteration.max_sweeps - sweeps_),
            options_.iteration.progress};
  }

  [[nodiscard]] PeriodIteration iteration_from(const PeriodModel& model,
                                               std::vector<double> values) const {
    Prices prices = Prices::of(plant_, model.grid().limits());
    for (Usage& price : prices.usage) price.overflow = 0;
    const double negligible = round_options().tolerance * prices.negligible_cost();
    return {model, std::move(prices), std::move(values), round_options(), negligible};
  }

  CostBounds counted(const CostBounds& bounds) {
    sweeps_ += bounds.sweeps;
    return bounds;
  }

  void add_overflow(const PeriodModel& model, const PeriodChoices& choices, CostBounds& bounds) {
    const double negligible = tolerance_ / 3 * bounds.upper;
    const CostBounds overflow = counted(overflow_cost(model, choices, negligible, round_options()));
    bounds.upper += overflow.upper;
    bounds.stop_reason = std::max(bounds.stop_reason, overflow.stop_reason);
    if (bounds.converged()) overflow_cost_ = overflow.upper;
    if (overflow.upper <= negligible) return;
    for (int& backlog : limits_.backlogs)
      backlog =
          backlog > 0 ? static_cast<int>(std::min(1.5 * backlog + 2, Plant::max_quantity)) : 0;
  }

  /// For the plant without limits. Raises the caps that keep it below `needed`.
  double prove_lower(const PeriodModel& model, PeriodPlanner& planner, PeriodIteration& iteration,
                     const std::vector<bool>& open, double needed) {
    const double lower = iteration.certify(planner, open).lower;
    if (lower >= needed) return lower;
    // Where the others are far behind, any stock would be welcome. Such states are seldom reached,
    // so solving with open caps loses less than their certificate does.
    const CostBounds relaxed =
        counted(iteration_from(model, iteration.values()).optimise(planner, open));
    for (int n = 0; n < plant_.size() && relaxed.lower < needed && relaxed.converged(); ++n) {
      std::vector<bool> only(plant_.size());
      only[n] = open[n];
      if (open[n] && iteration.certify(planner, only).lower < needed)
        limits_.caps[n] =
            static_cast<int>(std::min<double>(raised_cap(limits_.caps[n]), plant_.stock_limit(n)));
    }
    return std::max(lower, relaxed.lower);
  }

  /// A setup that is not kept makes no difference at a period's start.
  template <class Value>
  static std::vector<Value> for_all_setups(const PeriodModel& model, std::vector<Value> values) {
    values.resize(model.grid().states());
    for (std::size_t state = model.states(); state < values.size(); ++state)
      values[state] = values[state - model.states()];
    return values;
  }

  [[nodiscard]] PolicyTable table_of(const PeriodModel& model, const CostBounds& bounds,
                                     PeriodPlans plans, const std::vector<double>& values) const {
    plans.of_state = for_all_setups(model, std::move(plans.of_state));
    PolicyTable table{.grid = model.grid(),
                      .bounds = bounds,
                      .values = for_all_setups(model, values),
                      .plans = std::move(plans)};
    for (std::size_t state = 0; state < table.values.size(); ++state) {
      table.actions.push_back(static_cast<Action>(first_product(table.plans[state])));
      table.values[state] -= values[0];
      for (int n = 0; n < plant_.size(); ++n) {
        if (plant_[n].unit_cost > 0)
          table.values[state] -= plant_[n].unit_cost * table.grid.level_of(state, n);
      }
    }
    return table;
  }

  const Plant& plant_;
  const SolveOptions& options_;
  StockLimits limits_;
  double tolerance_ = 0;
  int sweeps_ = 0;
  double best_lower_ = 0;
  double overflow_cost_ = plant_.backorders() ? unlimited : 0;  ///< As last measured.
};

}  // namespace

Solution solve_in_periods(const Plant& plant, const SolveOptions& options) {
  return PeriodSolver(plant, options).run();
}

// Deep enough that staying at the limit costs more than making the product.
std::vector<int> first_period_backlogs(const Plant& plant) {
  std::vector<int> limits;
  for (int n = 0; n < plant.size() && plant.backorders(); ++n) {
    const Product& product = plant[n];
    const double spread = std::sqrt(product.demand_variance);
    const double cost_of_making = std::max(
        product.holding_cost * (usual_lot(plant, n) + 2 * spread), least_setup_cost_rate(plant, n));
    const double depth = 1.5 * cost_of_making / product.backorder_cost + product.demand_mean +
                         3 * spread + 2 * backlog_scale(plant, n) + 2;
    limits.push_back(
        product.demand_mean > 0 ? static_cast<int>(std::min(depth, Plant::max_quantity)) : 0);
  }
  return limits;
}

void require_period_model_fits(std::string_view task, const Plant& plant, const StockLimits& limits,
                               double bytes_per_cell, double max_states) {
  const double states = limits.count_states();
  const double cells = states / (plant.size() + 1);
  const std::string subject = fmt::format("{}, with {} states,", task, describe_count(states));
  constexpr double table_bytes = 25;
  require_memory(period_bytes_per_state * (plant.spec().idle_keeps_setup ? states : cells) +
                     table_bytes * states + bytes_per_cell * cells,
                 subject);
  double links = 0;
  for (int n = 0; n < plant.size(); ++n)
    links += std::min<double>(limits.levels(n), DiscreteDemand::span(plant[n]));
  if (states * links > std::min(2e11, 500 * max_states) && links > 500)
    throw TooLargeError(fmt::format("{} would take too long, as a period's demand spans {} units",
                                    subject, describe_count(links)));
  max_states = std::min<double>(max_states, std::numeric_limits<std::uint32_t>::max());
  if (states > max_states)
    throw TooLargeError(
        fmt::format("{} is past the limit of {}", subject, describe_count(max_states)));
}

CostBounds overflow_cost(const PeriodModel& model, PeriodChoices choices, double negligible,
                         const IterationOptions& options) {
  const Plant& plant = model.plant();
  const Prices full = Prices::of(plant, model.grid().limits());
  Prices prices = Prices::none(plant);
  for (int n = 0; n < plant.size(); ++n) prices.usage[n].overflow = full.usage[n].overflow;
  std::ranges::fill(choices.costs, 0.0);
  return PeriodIteration(model, prices, {}, {0.5, options.max_sweeps, options.progress},
                         negligible / 2)
      .evaluate(choices);
}

}  // namespace selsp
