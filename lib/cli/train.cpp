#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/error.hpp"
#include "selsp/study/run_methods.hpp"
#include "selsp/study/training.hpp"

namespace selsp::cli {

namespace {

/// Also takes the checkpoint's seed into `options`.
Outcome resume(const Plant& plant, const Arguments& arguments, MethodOptions& options) {
  const SavedPolicy checkpoint = load_policy(arguments.resume, find_rule);
  const std::string name = policy_name(checkpoint);
  const std::string asked = arguments.policy.empty() ? name : chosen_method(arguments, true).name;
  return about(arguments.resume, [&] {
    if (asked != name) throw InputError(fmt::format("it holds {}, not {}", name, asked));
    if (const auto status = training_status(checkpoint)) options.seed = status->seed;
    if (arguments.seed && *arguments.seed != options.seed) {
      throw InputError(
          fmt::format("its seed is {}, and cannot change to {}", options.seed, *arguments.seed));
    }
    return resume_training(plant, checkpoint, options);
  });
}

}  // namespace

StopReason train_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  check_output_file(arguments, console);
  MethodOptions options = method_options(arguments, console);
  if (!arguments.output.empty() && !is_stream(arguments.output))
    options.checkpoint = arguments.output;
  const Outcome outcome = arguments.resume.empty()
                              ? run_method(plant, chosen_method(arguments, true), options)
                              : resume(plant, arguments, options);
  return finish(plant, policy_name(outcome.policy), outcome, options, arguments, console);
}

}  // namespace selsp::cli
