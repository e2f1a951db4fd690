#include "cli/inputs.hpp"

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/report/views.hpp"
#include "selsp/study/effort.hpp"
#include "selsp/tables/product_rows.hpp"

namespace selsp::cli {
namespace fs = std::filesystem;

namespace {

SavedRule base_stock_table(const Plant& plant, const Sheet& sheet) {
  const std::vector<std::string> names = plant.product_names();
  return {&base_stock::rule(),
          names,
          {read_per_product(sheet, {"reorder_point", "order_up_to"}, ProductNames(names))}};
}

}  // namespace

TableOptions table_options(const Arguments& arguments, Console& console) {
  TableOptions options = arguments.plant_options.tables;
  options.inputs = &console.inputs;
  options.warn = [&console](const std::string& message) { console.warn(message); };
  return options;
}

Plant plant_of(const Arguments& arguments, Console& console) {
  PlantOptions options = arguments.plant_options;
  options.tables = table_options(arguments, console);
  return load_plant(arguments.plant, options);
}

LoadedPolicy load_policy_for(const Plant& plant, const Arguments& arguments, Console& console) {
  const TableOptions tables = table_options(arguments, console);
  console.inputs.add(arguments.file);
  auto saved = std::make_unique<SavedPolicy>(
      is_table_file(arguments.file) ? base_stock_table(plant, Sheet::load(arguments.file, tables))
                                    : load_policy(arguments.file, find_rule));
  auto policy = about(arguments.file, [&] { return make_policy(*saved, plant); });
  if (const Plant* original = original_plant(*saved);
      original != nullptr && !same_problem(*original, plant)) {
    console.warn(fmt::format("{} was computed for other figures than those in {}", arguments.file,
                             arguments.plant));
  }
  return {std::move(saved), std::move(policy)};
}

void check_output_file(const Arguments& arguments, const Console& console) {
  if (arguments.output.empty()) return;
  require_writable(arguments.output);
  console.inputs.protect_from(arguments.output);
}

void check_output_folder(const Arguments& arguments, const Console& console,
                         const std::vector<std::string>& file_names) {
  if (arguments.output.empty()) return;
  require_writable_folder(arguments.output);
  for (const std::string& name : file_names)
    console.inputs.protect_from(fs::path(arguments.output) / name);
}

const Method& chosen_method(const Arguments& arguments, bool training) {
  if (arguments.policy.empty())
    throw InputError("--policy is required; `selsp policies` lists them");
  const Method& method = find_method(arguments.policy);
  require_command(method, training);
  return method;
}

MethodOptions method_options(const Arguments& arguments, Console& console) {
  MethodOptions options = arguments.method;
  options.progress = console.progress();
  return options;
}

IterationOptions iteration_options(const Arguments& arguments, Console& console,
                                   const IterationOptions& defaults) {
  return {.tolerance = arguments.method.tolerance.value_or(defaults.tolerance),
          .max_sweeps = arguments.max_sweeps.value_or(defaults.max_sweeps),
          .progress = console.progress()};
}

StopReason finish(const Plant& plant, const std::string& method, const Outcome& outcome,
                  const MethodOptions& options, const Arguments& arguments, Console& console) {
  if (!arguments.output.empty()) save_policy(outcome.policy, arguments.output);
  const SimulationResult score = simulate(plant, *make_policy(outcome.policy, plant),
                                          scoring_options(plant, options, outcome.stop_reason));
  console.show(view_outcome(plant, method, outcome, score));
  return std::max(outcome.stop_reason, score.status());
}

}  // namespace selsp::cli
