// The commands that show what is there already.

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/about.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason check_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  check_output_file(arguments, console);
  if (!arguments.output.empty()) write_file(arguments.output, plant_to_toml(plant));
  console.show(
      with_tables(view_plant(plant, methods_for(arguments.catalogue, plant)), console.readings));
  return StopReason::finished;
}

StopReason evaluate_command(const Arguments& arguments, Console& console) {
  if (arguments.exact && arguments.replay) throw InputError("give either --exact or --replay");
  if ((arguments.exact || arguments.replay) && (arguments.horizon || arguments.method.replications))
    throw InputError(
        "--horizon and --replications are for simulation, not for --exact or --replay");
  const Plant plant = plant_of(arguments, console);
  const SharedPolicy policy = policy_of(plant, arguments, console);
  EvaluationRequest request{.horizon = arguments.horizon, .max_sweeps = arguments.max_sweeps};
  if (arguments.exact) request.way = EvaluationRequest::Way::exact;
  if (arguments.replay) request.way = EvaluationRequest::Way::replayed;
  const Evaluation evaluation = about(arguments.file, [&] {
    return evaluate(plant, *policy, request, method_options(arguments, console));
  });
  console.show(view_evaluation(plant, *policy, evaluation));
  return evaluation.status;
}

StopReason inspect_command(const Arguments& arguments, Console& console) {
  console.show(view_saved_policy(*arguments.catalogue.load(arguments.file)));
  return StopReason::finished;
}

StopReason policies_command(const Arguments& arguments, Console& console) {
  console.show(view_catalogue(arguments.catalogue));
  return StopReason::finished;
}

}  // namespace selsp::cli
