#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/error.hpp"
#include "selsp/report/views.hpp"
#include "selsp/study/effort.hpp"

namespace selsp::cli {

StopReason evaluate_command(const Arguments& arguments, Console& console) {
  if (arguments.exact && arguments.replay) throw InputError("give either --exact or --replay");
  if ((arguments.exact || arguments.replay) &&
      (arguments.horizon || arguments.method.replications)) {
    throw InputError(
        "--horizon and --replications are for simulation, not for --exact or --replay");
  }
  const Plant plant = plant_of(arguments, console);
  const LoadedPolicy loaded = load_policy_for(plant, arguments, console);
  if (arguments.replay) {
    console.show(view_replay(plant, *loaded.saved,
                             replay_history(plant, *loaded.policy, arguments.method.seed)));
    return StopReason::finished;
  }
  if (arguments.exact) {
    ExactEvaluationOptions options;
    options.iteration = iteration_options(arguments, console, options.iteration);
    const ExactEvaluation result =
        about(arguments.file, [&] { return evaluate_exactly(plant, *loaded.policy, options); });
    console.show(view_evaluation(plant, *loaded.saved, result));
    return result.bounds.stop_reason;
  }
  SimulationOptions options =
      scoring_options(plant, method_options(arguments, console), StopReason::finished);
  options.horizon = arguments.horizon;

  const SimulationResult result = simulate(plant, *loaded.policy, options);
  console.show(view_evaluation(plant, *loaded.saved, result));
  return result.status();
}

}  // namespace selsp::cli
