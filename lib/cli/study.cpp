#include <fmt/format.h>
#include <tbb/task_arena.h>

#include <sstream>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/ranks.hpp"
#include "selsp/batch/estimate.hpp"
#include "selsp/batch/results.hpp"
#include "selsp/core/error.hpp"
#include "selsp/report/pages.hpp"
#include "selsp/report/views.hpp"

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
  Shard shard = parse_shard(arguments.shard);
  const Study study = load_study(arguments.file);
  if (arguments.output.empty() && !arguments.dry_run) throw InputError("-o DIR is required");
  check_output_folder(arguments, console, {});
  const StudyFolder folder(study, arguments.output);
  if (!arguments.output.empty()) folder.check(arguments.update);
  const std::optional<Shard> rank = launcher_rank();
  const bool speaks = !rank || rank->index == 0;
  const auto pending = [&] { return pending_jobs(study, folder, shard, arguments.retry_failed); };
  if (arguments.dry_run) {
    if (!speaks) return StopReason::finished;
    for (const std::string& warning : study.warnings) console.warn(warning);
    const std::vector<std::size_t> jobs = pending();
    console.show(view_study_plan(study, jobs.size(), estimate_seconds(study, folder, jobs),
                                 tbb::this_task_arena::max_concurrency()));
    return StopReason::finished;
  }

  std::size_t expected = study.jobs.size();
  const auto list_jobs = [&] {
    folder.prepare();
    std::vector<std::size_t> jobs = pending();
    expected = jobs.size();
    return jobs;
  };
  const auto work = [&, progress = console.progress()](const JobSource& source) {
    return run_jobs(study, folder, source, expected, progress);
  };
  const bool shared = rank && has_mpi();
  if (rank && !shared) {
    if (speaks) console.warn("this build has no MPI, so each rank takes a fixed part of the jobs");
    shard = {shard.index % shard.count + shard.count * rank->index, shard.count * rank->count};
  }
  const StopReason reason = shared ? share_jobs(list_jobs, work) : work(job_queue(list_jobs()));
  if (shared && !speaks) return StopReason::finished;

  const StudyResults results = publish_results(study, folder, [&](const StudyResults& so_far) {
    write_file(folder.path() / "report.html", study_page(study, so_far));
  });
  if (!speaks) return reason;
  for (const std::string& warning : study.warnings) console.warn(warning);
  if (!results.failures.empty()) {
    console.warn(fmt::format("{} of {} jobs failed; the first is {}", results.failures.size(),
                             study.jobs.size(), results.failures.front()));
  }
  console.show(with_stop(view_study(study, results, folder.path()), reason));
  return reason;
}

}  // namespace selsp::cli
