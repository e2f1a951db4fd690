#pragma once

#include "cli/console.hpp"
#include "selsp/tasks/plan.hpp"

// From the command line to what the tasks take.

namespace selsp::cli {

/// The options for tables, with warnings going to the console.
TableOptions table_options(const Arguments& arguments, Console& console);
/// The PLANT argument, with its tables.
Plant plant_of(const Arguments& arguments, Console& console);
/// The FILE argument, for `plant`.
SharedPolicy policy_of(const Plant& plant, const Arguments& arguments, Console& console);

/// --stock, --setup and the plan's other flags. The stocks are empty if none are given, and the
/// days 0.
PlanRequest plan_request(const Plant& plant, const Arguments& arguments, Console& console);

/// Refuses, before any work, an output file that cannot be written or that is one of the inputs.
void check_output_file(const Arguments& arguments, Console& console);
/// The same for these files in the output folder, which is not created yet.
void check_output_folder(const Arguments& arguments, Console& console,
                         const std::vector<std::string>& file_names);

MethodOptions method_options(const Arguments& arguments, Console& console);

}  // namespace selsp::cli
