#include "cli/inputs.hpp"
#include "selsp/core/files.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/views.hpp"
#include "selsp/study/custom_methods.hpp"
#include "selsp/study/recommendation.hpp"

namespace selsp::cli {

StopReason compare_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  std::vector<const Method*> methods;
  methods.reserve(arguments.policies.size());
  for (const std::string& name : arguments.policies) methods.push_back(&find_method(name));
  check_output_folder(arguments);
  std::error_code missing;
  if (std::filesystem::equivalent(std::filesystem::absolute(arguments.plant).parent_path(),
                                  arguments.output, missing) &&
      std::ranges::count(catalogue(), std::filesystem::path(arguments.plant).stem().string(),
                         &Method::name) > 0)
    throw InputError(arguments.plant +
                     ": has a policy's name, and would be overwritten; give another folder");

  std::optional<Method> present;
  std::vector<const Method*> more;
  if (!arguments.file.empty())
    more.push_back(&present.emplace(
        given_method(present_policy, *load_policy_for(plant, arguments, console).saved)));

  const MethodOptions options = method_options(arguments, console);
  const Comparison comparison = compare(plant, methods, options, more);
  const View view = view_comparison(plant, comparison);
  console.show(view);
  if (!arguments.output.empty()) {
    const std::filesystem::path folder = arguments.output;
    std::filesystem::create_directories(folder);
    for (const RankedPolicy& ranked : comparison.policies) {
      const std::filesystem::path path =
          folder / (ranked.name + file_extension(ranked.outcome.policy));
      save_policy(ranked.outcome.policy, path);
    }
    write_file(folder / "comparison.json", view.json);
    if (!comparison.policies.empty())
      write_file(folder / "report.html", comparison_page(plant, comparison, options));
  }
  return comparison.stop_reason;
}

}  // namespace selsp::cli
