#include "selsp/methods/effort.hpp"

#include "selsp/methods/settings.hpp"

#include <algorithm>

#include "selsp/cyclic/common_cycle.hpp"

namespace selsp {

bool has_halved_budgets(const Plant& plant) { return !plant.whole_units() && plant.size() > 20; }

TuningOptions tuning_options(const Plant& plant, const MethodOptions& options) {
  const int most = has_halved_budgets(plant) ? 20'000 : 40'000;
  const int full = std::clamp(1000 * plant.size(), 3200, most);
  return {
      .seed = options.seed,
      .evaluations = options.evaluations.value_or(budgeted(options, full / 4, full, 2 * full)),
      .orders = options.evaluation_orders.value_or(by_effort(options.effort, 10'000, most, 40'000)),
      .population = options.population.value_or(TuningOptions().population),
      .progress = options.progress};
}

TuningOptions tidy_tuning_options(const Plant& plant, const MethodOptions& options) {
  TuningOptions tuning = tuning_options(plant, options);
  tuning.tidy = !has_own_flag(options, of_paper_design);
  return tuning;
}

SolveOptions solve_options(const MethodOptions& options) {
  const Effort effort = options.scoring_effort.value_or(options.effort);
  return {.iteration = {.tolerance = options.tolerance.value_or(IterationOptions().tolerance),
                        .progress = options.progress},
          .max_states = options.max_states.value_or(by_effort(effort, 1e6, 1e7, 1e8))};
}

SimulationOptions scoring_options(const Plant& plant, const MethodOptions& options,
                                  StopReason so_far) {
  if (so_far == StopReason::interrupted) {
    return SimulationOptions{.seed = options.seed}.brief();
  }
  // Service per lot takes far longer to pin down than cost.
  const double length = plant.has_targets() && plant.whole_units() ? 16 : 1;
  const Effort effort = options.scoring_effort.value_or(options.effort);
  // Where one cycle holds millions of orders, every replication takes seconds.
  const bool long_cycles =
      !plant.spec().horizon && typical_cycle_time(plant) * total_order_rate(plant) > 1e6;
  return {.seed = options.seed,
          .replications =
              options.replications.value_or(by_effort(effort, 16, 32, 64) / (long_cycles ? 4 : 1)),
          .fill_horizons = !options.replications,
          .orders = options.scoring_orders.value_or(
              by_effort(effort, 50'000.0, 250'000.0, 400'000.0) * length),
          .progress = options.progress};
}

}  // namespace selsp
