#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/study/run_methods.hpp"

namespace selsp::cli {

StopReason search_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  const Method& method = chosen_method(arguments, false);
  check_output_file(arguments, console);
  const MethodOptions options = method_options(arguments, console);
  return finish(plant, method.name, run_method(plant, method, options), options, arguments,
                console);
}

}  // namespace selsp::cli
