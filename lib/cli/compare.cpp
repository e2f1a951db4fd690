#include "cli/commands.hpp"
#include "cli/inputs.hpp"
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

  std::optional<Method> present;
  std::vector<const Method*> more;
  if (!arguments.file.empty())
    more.push_back(&present.emplace(
        given_method(present_policy, *load_policy_for(plant, arguments, console).saved)));

  std::vector<std::string> file_names{"comparison.json", "report.html"};
  const auto add_file = [&](const Method& method) {
    file_names.push_back(method.name + (method.rule != nullptr ? ".toml" : ".selsp"));
  };
  if (methods.empty()) std::ranges::for_each(catalogue(), add_file);
  for (const Method* method : methods) add_file(*method);
  if (present) file_names.insert(file_names.end(), {"present.toml", "present.selsp"});
  check_output_folder(arguments, console, file_names);

  const MethodOptions options = method_options(arguments, console);
  const Comparison comparison = compare(plant, methods, options, more);
  const std::string json = console.show(view_comparison(plant, comparison));
  if (!arguments.output.empty()) {
    const std::filesystem::path folder = arguments.output;
    std::filesystem::create_directories(folder);
    for (const RankedPolicy& ranked : comparison.policies) {
      const std::filesystem::path path =
          folder / (ranked.name + file_extension(ranked.outcome.policy));
      save_policy(ranked.outcome.policy, path);
    }
    write_file(folder / "comparison.json", json);
    if (!comparison.policies.empty())
      write_file(folder / "report.html", comparison_page(plant, comparison, options));
  }
  return comparison.stop_reason;
}

}  // namespace selsp::cli
