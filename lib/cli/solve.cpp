#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason solve_command(const Arguments& arguments, Console& console) {
  const Plant plant = plant_of(arguments, console);
  check_output_file(arguments, console);
  const SolveOptions options{.iteration = iteration_options(arguments, console, {})};
  Solution solution = about(arguments.plant, [&] { return solve(plant, options); });
  console.show(view_solution(plant, solution));
  const StopReason reason = solution.table.bounds.stop_reason;
  if (!arguments.output.empty()) {
    save_policy(SavedTable{plant, std::make_shared<PolicyTable>(std::move(solution.table))},
                arguments.output);
  }
  return reason;
}

}  // namespace selsp::cli
