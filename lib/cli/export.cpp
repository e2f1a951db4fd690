#include <fmt/format.h>

#include <iostream>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/about.hpp"
#include "selsp/core/error.hpp"
#include "selsp/formats/csv.hpp"
#include "selsp/formats/export.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/tasks/evaluate.hpp"

namespace selsp::cli {

namespace {

std::vector<std::string> names_in(const SavedPolicy& saved) {
  if (const SavedRule* rule = saved.as_rule()) return rule->named().products;
  return saved.original_plant() != nullptr ? saved.original_plant()->product_names()
                                           : std::vector<std::string>();
}

/// `names` are the user's texts in it.
StopReason write_csv(const Arguments& arguments, Console& console,
                     const std::vector<std::string>& names,
                     const std::function<void(std::ostream&)>& write) {
  console.inputs.add(arguments.file);
  check_output_file(arguments, console);
  require_no_workbook(arguments.output);
  const auto as_file = [&](std::ostream& out) { write(out << csv_start(names)); };
  about(arguments.file, [&] {
    arguments.output.empty() ? write(std::cout) : write_file(arguments.output, as_file);
  });
  return StopReason::finished;
}

}  // namespace

StopReason export_values_command(const Arguments& arguments, Console& console) {
  const SharedPolicy saved = arguments.catalogue.load(arguments.file);
  return write_csv(arguments, console, names_in(*saved),
                   [&](std::ostream& out) { saved->write_csv(out); });
}

StopReason export_curve_command(const Arguments& arguments, Console& console) {
  const SharedPolicy saved = arguments.catalogue.load(arguments.file);
  return write_csv(arguments, console, {}, [&](std::ostream& out) {
    const std::optional<Training> training = saved->training();
    if (!training) throw InputError("only a learned value function has a learning curve");
    out << "steps,cost\n";
    for (const auto& [steps, cost] : training->curve)
      out << fmt::format("{:.0f},{}\n", steps, cost);
  });
}

StopReason export_policy_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  const auto policy = policy_of(plant, arguments, console);
  return write_csv(arguments, console, plant.product_names(), [&](std::ostream& out) {
    const Decisions decisions = decisions_of(plant, *policy);
    if (plant.planned_in_periods())
      return write_plans_csv(plant, decisions.grid, decisions.plans, {}, out);
    write_table_csv(plant, decisions.grid, decisions.actions, {}, out);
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
