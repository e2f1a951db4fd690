#include "cli/commands.hpp"
#include "selsp/report/views.hpp"

namespace selsp::cli {

StopReason policies_command(const Arguments& /*arguments*/, Console& console) {
  console.show(view_catalogue());
  return StopReason::finished;
}

}  // namespace selsp::cli
