#pragma once

#include "cli/arguments.hpp"
#include "cli/console.hpp"

namespace selsp::cli {

StopReason compare_command(const Arguments& arguments, Console& console);
StopReason solve_command(const Arguments& arguments, Console& console);
StopReason search_command(const Arguments& arguments, Console& console);
StopReason train_command(const Arguments& arguments, Console& console);
StopReason study_command(const Arguments& arguments, Console& console);
StopReason init_command(const Arguments& arguments, Console& console);
StopReason check_command(const Arguments& arguments, Console& console);
StopReason fit_command(const Arguments& arguments, Console& console);
StopReason evaluate_command(const Arguments& arguments, Console& console);
StopReason bound_command(const Arguments& arguments, Console& console);
StopReason cyclic_command(const Arguments& arguments, Console& console);
StopReason next_command(const Arguments& arguments, Console& console);
StopReason plan_command(const Arguments& arguments, Console& console);
StopReason inspect_command(const Arguments& arguments, Console& console);
StopReason policies_command(const Arguments& arguments, Console& console);
StopReason export_values_command(const Arguments& arguments, Console& console);
StopReason export_policy_command(const Arguments& arguments, Console& console);
StopReason export_curve_command(const Arguments& arguments, Console& console);
StopReason export_model_command(const Arguments& arguments, Console& console);

}  // namespace selsp::cli
