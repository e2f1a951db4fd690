#include "cli/inputs.hpp"

#include "selsp/tasks/evaluate.hpp"

namespace selsp::cli {
namespace fs = std::filesystem;

TableOptions table_options(const Arguments& arguments, Console& console) {
  TableOptions options = arguments.plant_options.tables;
  options.inputs = &console.inputs;
  options.readings = &console.readings;
  options.warn = [&console](const std::string& message) { console.warn(message); };
  return options;
}

Plant plant_of(const Arguments& arguments, Console& console) {
  PlantOptions options = arguments.plant_options;
  options.tables = table_options(arguments, console);
  return load_plant(arguments.plant, options);
}

SharedPolicy policy_of(const Plant& plant, const Arguments& arguments, Console& console) {
  return open_policy(arguments.catalogue, plant, arguments.file, table_options(arguments, console));
}

void check_output_file(const Arguments& arguments, Console& console) {
  console.review_flags();
  if (arguments.output.empty()) return;
  require_writable(arguments.output);
  console.inputs.protect_from(arguments.output);
}

void check_output_folder(const Arguments& arguments, Console& console,
                         const std::vector<std::string>& file_names) {
  console.review_flags();
  if (arguments.output.empty()) return;
  require_writable_folder(arguments.output);
  for (const std::string& name : file_names)
    console.inputs.protect_from(fs::path(arguments.output) / name);
}

MethodOptions method_options(const Arguments& arguments, Console& console) {
  MethodOptions options = arguments.method;
  options.progress = console.progress();
  return options;
}

}  // namespace selsp::cli
