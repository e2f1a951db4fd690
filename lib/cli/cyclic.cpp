#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason cyclic_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  console.show(view_cyclic(plant, about(arguments.plant, [&] { return solve_cyclic(plant); })));
  return StopReason::finished;
}

}  // namespace selsp::cli
