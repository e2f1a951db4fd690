#include "selsp/exact/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/memory.hpp"
#include "selsp/core/text.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/meter.hpp"
#include "selsp/exact/reachability.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

constexpr double cap_growth = 1.3;
/// Enough to see whether a cap binds, in about half the sweeps.
constexpr double trial_tolerance = 1e-3;

int as_cap(double level) { return static_cast<int>(std::min(level, Plant::max_quantity)); }

void require_solvable(const Plant& plant, const StockLimits& limits, double max_states) {
  const double states = limits.count_states();
  const std::string task =
      fmt::format("the exact solution, with {} states,", describe_count(states));
  require_memory(iteration_bytes(plant, limits), task);
  if (states > max_states) {
    throw TooLargeError(
        fmt::format("{} is past the limit of {}", task, describe_count(max_states)));
  }
}

/// The model's limits, wider wherever they bind: the chosen caps that the policy keeps coming back
/// to, and the backlog limits whose overflow shows in the cost.
StockLimits needed_limits(const MarkovModel& model, IterationResult& result,
                          const std::vector<int>& chosen, const IterationOptions& options) {
  const StockGrid& grid = model.grid();
  StockLimits limits = grid.limits();
  if (chosen.empty() && limits.backlogs.empty()) return limits;
  for (const std::vector<bool>& recurrent : closed_classes(model, result.actions)) {
    for (const int n : chosen) {
      int& cap = limits.caps[n];
      for (std::size_t cell = 0; cell < grid.cells() && cap == grid.caps()[n]; ++cell) {
        if (recurrent[grid.state(n, cell)] && grid.stock_of(cell, n) == cap) cap = raised_cap(cap);
      }
    }
    if (limits.backlogs.empty() || !result.bounds.converged()) continue;
    Meter meter(model, result.actions, recurrent, options);
    std::ranges::transform(limits.backlogs, meter.needed_backlogs(result.bounds.cost()),
                           limits.backlogs.begin(), std::ranges::max);
    result.bounds.stop_reason = meter.stop_reason();
  }
  return limits;
}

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
  // Room for the economic lot too: under a tighter cap the product might just never be made, and
  // that would pass for a cap that does not bind.
  const double economic =
      std::sqrt(2 * product.setup_cost / product.holding_cost / product.demand_mean);
  const double time = std::max(typical_cycle_time(plant), economic);
  const double level = product.demand_mean * time + std::max(0.0, safety_stock(product, time));
  return as_cap(std::min(limit, cap_growth * level + 4));
}

Solution solve(const Plant& plant, const SolveOptions& options) {
  require_fit("the exact solver", markov_misfit(plant));
  StockLimits limits{.backlogs =
                         backlog_limits(plant, -0.7 * std::log(options.iteration.tolerance))};
  std::vector<int> chosen;
  for (int n = 0; n < plant.size(); ++n) {
    const bool open = std::isinf(plant.stock_limit(n));
    if (open) chosen.push_back(n);
    limits.caps.push_back(open ? ample_cap(plant, n) : as_cap(plant.stock_limit(n)));
  }
  require_solvable(plant, limits, options.max_states);

  IterationStart start;
  IterationOptions round = options.iteration;
  if (!chosen.empty() || plant.backorders())
    round.tolerance = std::max(round.tolerance, trial_tolerance);
  for (int sweeps = 0;;) {
    const MarkovModel model(plant, limits);
    round.max_sweeps = options.iteration.max_sweeps - sweeps;
    start.absolute_tolerance = round.tolerance * model.prices().negligible_cost();
    IterationResult result = iterate(FactoredModel(model), std::move(start), round);
    CostBounds& bounds = result.bounds;
    bounds.sweeps = sweeps += bounds.sweeps;
    limits = needed_limits(model, result, chosen, options.iteration);
    const bool binding = limits != model.grid().limits();
    const bool unfinished = binding || round.tolerance > options.iteration.tolerance;
    if (unfinished && bounds.converged() && sweeps >= options.iteration.max_sweeps)
      bounds.stop_reason = StopReason::step_limit;
    if (!unfinished || !bounds.converged()) {
      // Under a limit that binds, or is unchecked, it says nothing of the plant.
      if (binding || (plant.backorders() && !bounds.converged())) bounds.lower = 0;
      return {{model.grid(), bounds, std::move(result.actions), std::move(result.values)}, chosen};
    }
    if (binding) {
      require_solvable(plant, limits, options.max_states);
      result.values = extended(result.values, model.grid(), StockGrid(limits));
    } else {
      round.tolerance = options.iteration.tolerance;
    }
    start = {.values = std::move(result.values), .cost = bounds.cost()};
  }
}

}  // namespace selsp
