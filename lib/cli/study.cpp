#include <fmt/format.h>
#include <tbb/task_arena.h>

#include <sstream>

#include "cli/commands.hpp"
#include "cli/ranks.hpp"
#include "selsp/core/error.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/views.hpp"
#include "selsp/study/results.hpp"

namespace selsp::cli {
namespace {

Shard parse_shard(const std::string& text) {
  if (text.empty()) return {};
  std::istringstream in(text);
  long index = -1;
  long count = 0;
  char slash = 0;
  if (!(in >> index >> slash >> count) || !in.eof() || slash != '/' || index < 0 || count < 1 ||
      index > count)
    throw InputError(
        fmt::format("--shard: must be i/n with i from 0 or 1 up to n, not '{}'", text));
  return {static_cast<std::size_t>(index), static_cast<std::size_t>(count)};
}

}  // namespace

StopReason study_command(const Arguments& arguments, Console& console) {
  StudyRequest request{.folder = arguments.output,
                       .shard = parse_shard(arguments.shard),
                       .update = arguments.update,
                       .retry_failed = arguments.retry_failed,
                       .page = study_page};
  const Study study = load_study(arguments.catalogue, arguments.file);
  const std::optional<Shard> rank = launcher_rank();
  const bool speaks = !rank || rank->index == 0;
  if (arguments.dry_run) {
    if (speaks) console.show(view_study_plan(study, plan_study(study, request)));
    return StopReason::finished;
  }
  if (rank && has_mpi()) {
    request.share = share_jobs;
    request.publishes = speaks;
  } else if (rank) {
    if (speaks) console.warn("this build has no MPI, so each rank takes a fixed part of the jobs");
    const auto [index, count] = request.shard;
    request.shard = {index % count + count * rank->index, count * rank->count};
  }
  request.progress = console.progress();
  const StudyResults results = run_study(study, request);
  if (speaks) console.show(view_study(study, results, request.folder));
  return results.stop_reason;
}

}  // namespace selsp::cli
