#include "selsp/tasks/evaluate.hpp"

#include "selsp/exact/period_evaluate.hpp"

#include <fmt/format.h>

#include "selsp/core/about.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/period_solve.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "selsp/methods/built_in.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {

SharedPolicy open_policy(const MethodCatalogue& catalogue, const Plant& plant,
                         const std::filesystem::path& path, const TableOptions& options) {
  if (options.inputs != nullptr) options.inputs->add(path);
  SharedPolicy saved = is_table_file(path)
                           ? base_stock_table(plant, Sheet::load(path, options, TableKind::policy))
                           : catalogue.load(path);
  about(path.string(), [&] { return saved->on(plant); });
  const Plant* original = saved->original_plant();
  if (original != nullptr && !same_problem(*original, plant) && options.warn)
    options.warn(fmt::format("{} was computed for other figures than this plant's", path.string()));
  return saved;
}

Evaluation evaluate(const Plant& plant, const SavedPolicy& saved, const EvaluationRequest& request,
                    const MethodOptions& options) {
  const std::unique_ptr<Policy> policy = saved.on(plant);
  if (request.way == EvaluationRequest::Way::replayed)
    return {replay_history(plant, *policy, options.seed)};
  if (request.way == EvaluationRequest::Way::exact) {
    ExactEvaluationOptions exactly;
    exactly.iteration = {.tolerance = options.tolerance.value_or(exactly.iteration.tolerance),
                         .max_sweeps = request.max_sweeps.value_or(exactly.iteration.max_sweeps),
                         .progress = options.progress};
    const ExactEvaluation result = evaluate_exactly(plant, *policy, exactly);
    return {.result = result, .status = result.bounds.stop_reason};
  }
  SimulationOptions scoring = scoring_options(plant, options, StopReason::finished);
  scoring.horizon = request.horizon;
  const SimulationResult result = simulate(plant, *policy, scoring);
  return {result, saved.facts(plant), result.status()};
}

StockGrid decision_grid(const Plant& plant, const SavedPolicy& saved) {
  const bool own_table =
      saved.table() != nullptr && saved.original_plant()->products() == plant.products();
  return own_table ? saved.table()->grid : StockGrid(limits_for(plant, *saved.on(plant)));
}

Decisions decisions_of(const Plant& plant, const SavedPolicy& saved) {
  const StockGrid grid = decision_grid(plant, saved);
  if (plant.planned_in_periods()) {
    require_fit("the policy's table", exact_misfit(plant));
    require_period_model_fits("the policy's table", plant, grid.limits(), 0, unlimited);
    Decisions decisions{.grid = grid,
                        .plans = tabulate(*saved.on(plant), PeriodModel(plant, grid.limits()))};
    for (std::size_t state = 0; state < grid.states(); ++state)
      decisions.actions.push_back(static_cast<Action>(
          first_product(decisions.plans[state % decisions.plans.of_state.size()])));
    return decisions;
  }
  require_fitting("the policy's table", plant, grid.limits(), unlimited);
  return {grid, tabulate(*saved.on(plant), MarkovModel(plant, grid.limits()))};
}

}  // namespace selsp
