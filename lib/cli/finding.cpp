// The commands that find policies, or bounds on their cost.

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/core/about.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {
namespace {

const std::string& policy_name(const Arguments& arguments) {
  if (arguments.policy.empty())
    throw InputError("--policy is required; `selsp policies` lists them");
  return arguments.policy;
}

Found resume_from_file(const Plant& plant, const Arguments& arguments,
                       const MethodOptions& options) {
  const SharedPolicy checkpoint = arguments.catalogue.load(arguments.resume);
  const std::string asked = arguments.policy.empty()
                                ? checkpoint->name()
                                : arguments.catalogue.find(arguments.policy).name;
  return about(arguments.resume, [&] {
    if (asked != checkpoint->name())
      throw InputError(fmt::format("it holds {}, not {}", checkpoint->name(), asked));
    const std::optional<Training> training = checkpoint->training();
    if (training && arguments.seed && *arguments.seed != training->seed)
      throw InputError(
          fmt::format("its seed is {}, and cannot change to {}", training->seed, *arguments.seed));
    return resume(arguments.catalogue, plant, *checkpoint, options, arguments.output);
  });
}

}  // namespace

StopReason compare_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  ComparisonRequest request = ComparisonRequest::of(arguments.policies);
  if (!arguments.file.empty())
    request.given = {{present_policy, policy_of(plant, arguments, console)}};
  const PlanRequest plan = plan_request(plant, arguments, console);
  if (arguments.output.empty() &&
      (!plan.stock.empty() || arguments.days ||
       !(arguments.setup + arguments.start + arguments.day_start).empty()))
    console.warn("the plan's flags had no effect: the plan is in the report, which -o writes");
  std::vector<std::string> file_names = policy_file_names(arguments.catalogue, request);
  file_names.insert(file_names.end(), {"comparison.json", "report.html"});
  check_output_folder(arguments, console, file_names);

  const Comparison comparison =
      compare(arguments.catalogue, plant, request, method_options(arguments, console));
  const std::string json = console.show(view_comparison(plant, comparison));
  if (const std::filesystem::path folder = arguments.output; !folder.empty()) {
    save_policies(comparison, folder);
    write_file(folder / "comparison.json", json);
    if (comparison.recommendation)
      write_file(folder / "report.html",
                 comparison_page(plant, comparison, illustrate(plant, comparison, plan),
                                 {console.readings, console.warnings()}));
  }
  return comparison.stop_reason;
}

StopReason solve_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  check_output_file(arguments, console);
  const Solved solved = about(arguments.plant, [&] {
    return solve_plant(plant, method_options(arguments, console), arguments.max_sweeps,
                       arguments.output);
  });
  console.show(view_solution(plant, solved));
  return solved.table().bounds.stop_reason;
}

StopReason bound_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  const LowerBound bound = about(
      arguments.plant, [&] { return bound_plant(plant, method_options(arguments, console)); });
  console.show(view_bound(plant, bound));
  return bound.stop_reason;
}

StopReason cyclic_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  console.show(view_cyclic(plant, about(arguments.plant, [&] { return solve_cyclic(plant); })));
  return StopReason::finished;
}

StopReason search_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  check_output_file(arguments, console);
  const Found found = search(arguments.catalogue, plant, policy_name(arguments),
                             method_options(arguments, console), arguments.output);
  console.show(view_found(plant, found));
  return found.status();
}

StopReason train_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  check_output_file(arguments, console);
  const MethodOptions options = method_options(arguments, console);
  const Found found =
      arguments.resume.empty()
          ? train(arguments.catalogue, plant, policy_name(arguments), options, arguments.output)
          : resume_from_file(plant, arguments, options);
  console.show(view_found(plant, found));
  return found.status();
}

}  // namespace selsp::cli
