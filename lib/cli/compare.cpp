#include "cli/inputs.hpp"
#include "selsp/io/files.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason compare_command(const Arguments& arguments, Console& console) {
  const Plant plant = load_plant(arguments.plant);
  std::vector<const Method*> methods;
  methods.reserve(arguments.policies.size());
  for (const std::string& name : arguments.policies) methods.push_back(&find_method(name));
  check_output_folder(arguments);

  const Comparison comparison = compare(plant, methods, method_options(arguments, console));
  const View view = view_comparison(plant, comparison);
  console.show(view);
  if (!arguments.output.empty()) {
    const std::filesystem::path folder = arguments.output;
    std::filesystem::create_directories(folder);
    for (const RankedPolicy& ranked : comparison.policies) {
      save_policy(ranked.outcome.policy,
                  folder / (ranked.name + file_extension(ranked.outcome.policy)));
    }
    write_file(folder / "comparison.json", view.json);
  }
  return comparison.stop_reason;
}

}  // namespace selsp::cli
