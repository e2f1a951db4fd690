#include "cli/inputs.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason evaluate_command(const Arguments& arguments, Console& console) {
  if (arguments.exact && (arguments.horizon || arguments.method.replications)) {
    throw InputError(
        "--exact gives the long-run cost; --horizon and --replications are for simulation");
  }
  const Plant plant = load_plant(arguments.plant);
  const LoadedPolicy loaded = load_policy_for(plant, arguments, console);
  if (arguments.exact) {
    ExactEvaluationOptions options;
    options.iteration = iteration_options(arguments, console, options.iteration);
    const ExactEvaluation result =
        about(arguments.file, [&] { return evaluate_exactly(plant, *loaded.policy, options); });
    console.show(view_evaluation(plant, loaded.saved, result));
    return result.bounds.stop_reason;
  }
  SimulationOptions options =
      scoring_options(plant, method_options(arguments, console), StopReason::finished);
  options.horizon = arguments.horizon;

  const SimulationResult result = simulate(plant, *loaded.policy, options);
  console.show(view_evaluation(plant, loaded.saved, result));
  return result.stop_reason;
}

}  // namespace selsp::cli
