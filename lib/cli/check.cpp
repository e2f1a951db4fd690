#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/io/plant_text.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason check_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  check_output_file(arguments, console);
  if (!arguments.output.empty()) write_file(arguments.output, plant_to_toml(plant));
  console.show(view_plant(plant));
  return StopReason::finished;
}

}  // namespace selsp::cli
