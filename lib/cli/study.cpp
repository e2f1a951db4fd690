#include <fmt/format.h>

#include <sstream>

#include "cli/commands.hpp"
#include "cli/ranks.hpp"
#include "selsp/core/error.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/views.hpp"
#include "selsp/study/launch.hpp"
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

/// By MPI if it sees the launcher's processes, and else in fixed parts.
void divide_jobs(const Launch& launch, StudyRequest& request, Console& console) {
  const auto [rank, ranks] = launch.rank;
  if (const std::size_t joined = launch.by_mpi ? join_ranks() : 1; joined > 1) {
    if (ranks > 0 && joined != ranks)
      throw std::runtime_error(
          fmt::format("the launcher started {} ranks, and MPI sees {}", ranks, joined));
    request.share = share_jobs;
    request.publishes = rank == 0;
    return;
  }
  if (ranks == 0) {
    if (rank == 0 || request.shard.count > 1) return;
    throw InputError(
        fmt::format("this is rank {} of a launcher that does not say how many there are; give each "
                    "its --shard I/N",
                    rank));
  }
  if (launch.by_mpi && rank == 0)
    console.warn(
        "this selsp has no MPI that works with this launcher, so each rank takes a fixed part of "
        "the jobs");
  const auto [index, count] = request.shard;
  request.shard = {index % count + count * rank, count * ranks};
}

}  // namespace

StopReason study_command(const Arguments& arguments, Console& console) {
  StudyRequest request{.folder = arguments.output,
                       .shard = parse_shard(arguments.shard),
                       .update = arguments.update,
                       .retry_failed = arguments.retry_failed,
                       .page = study_page};
  const Study study = load_study(arguments.catalogue, arguments.file, request.folder);
  const std::optional<Launch> launch = launch_of(environment_number);
  const bool speaks = !launch || launch->rank.index == 0;
  if (arguments.dry_run) {
    if (speaks) console.show(view_study_plan(study, plan_study(study, request)));
    return StopReason::finished;
  }
  if (launch) divide_jobs(*launch, request, console);
  request.progress = console.progress();
  const StudyResults results = run_study(study, request);
  if (speaks) console.show(view_study(study, results, request.folder));
  return results.stop_reason;
}

}  // namespace selsp::cli
