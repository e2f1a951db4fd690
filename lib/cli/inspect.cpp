#include "cli/commands.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason inspect_command(const Arguments& arguments, Console& console) {
  console.show(view_saved_policy(load_policy(arguments.file, find_rule)));
  return StopReason::finished;
}

}  // namespace selsp::cli
