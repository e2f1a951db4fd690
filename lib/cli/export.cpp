#include <iostream>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/error.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/io/export.hpp"

namespace selsp::cli {

namespace {

StopReason write_csv(const Arguments& arguments, Console& console,
                     const std::function<void(std::ostream&)>& write) {
  console.inputs.add(arguments.file);
  check_output_file(arguments, console);
  about(arguments.file,
        [&] { arguments.output.empty() ? write(std::cout) : write_file(arguments.output, write); });
  return StopReason::finished;
}

}  // namespace

StopReason export_values_command(const Arguments& arguments, Console& console) {
  const SavedPolicy saved = load_policy(arguments.file, find_rule);
  return write_csv(arguments, console, [&](std::ostream& out) { write_contents_csv(saved, out); });
}

StopReason export_curve_command(const Arguments& arguments, Console& console) {
  const SavedPolicy saved = load_policy(arguments.file, find_rule);
  return write_csv(arguments, console, [&](std::ostream& out) { write_curve_csv(saved, out); });
}

StopReason export_policy_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  const auto policy = load_policy_for(plant, arguments, console).policy;
  return write_csv(arguments, console, [&](std::ostream& out) {
    write_decisions_csv(*policy, model_for(plant, *policy), out);
  });
}

StopReason export_model_command(const Arguments& arguments, Console& console) {
  if (arguments.output.empty()) throw InputError("-o DIR is required");
  const Plant plant = plant_of(arguments, console);
  check_output_folder(arguments, console, {"states.csv", "choices.csv", "transitions.mtx"});
  const MarkovModel model =
      about(arguments.plant, [&] { return MarkovModel(plant, stated_limits(plant)); });
  const SparseSmdp sparse = about(arguments.plant, [&] { return model.to_sparse(); });
  std::filesystem::create_directories(arguments.output);
  write_model(model, sparse, arguments.output);
  return StopReason::finished;
}

}  // namespace selsp::cli
