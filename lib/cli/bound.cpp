#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason bound_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  const LowerBound bound =
      about(arguments.plant, [&] { return lower_bound(plant, {.progress = console.progress()}); });
  console.show(view_bound(plant, bound));
  return bound.stop_reason;
}

}  // namespace selsp::cli
