#include "selsp/batch/run_study.hpp"

#include <tbb/task_arena.h>

#include <atomic>
#include <memory>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"

namespace selsp {

std::vector<std::size_t> pending_jobs(const Study& study, const StudyFolder& folder, Shard shard,
                                      bool retry_failed) {
  std::vector<std::size_t> pending;
  for (std::size_t i = shard.index % shard.count; i < study.jobs.size(); i += shard.count) {
    const std::optional<JobResult> result = folder.load(study.jobs[i]);
    if (!result || (retry_failed && result->failed())) pending.push_back(i);
  }
  return pending;
}

JobSource job_queue(std::vector<std::size_t> jobs) {
  return [jobs = std::move(jobs), taken = std::make_shared<std::atomic<std::size_t>>(0)] {
    const std::size_t place = (*taken)++;
    return place < jobs.size() ? std::optional(jobs[place]) : std::nullopt;
  };
}

StopReason run_jobs(const Study& study, const StudyFolder& folder, const JobSource& source,
                    std::size_t expected, const ProgressCallback& progress) {
  std::atomic<double> finished = 0;
  std::atomic<bool> stopped = false;
  const auto run_one = [&](const Job& job) {
    const auto report = [&](const Progress& /*within_job*/) {
      if (!keep_going(progress, study.plants[job.plant].label,
                      finished / static_cast<double>(expected)))
        stopped = true;
      return !stopped;
    };
    if (!report({})) return;
    if (const auto result = run_job(study, job, folder.path(), report)) folder.save(job, *result);
    finished += 1;
  };
  parallel_each(tbb::this_task_arena::max_concurrency(), [&](std::size_t /*worker*/) {
    try {
      for (std::optional<std::size_t> next; !stopped && (next = source());)
        tbb::this_task_arena::isolate([&] { run_one(study.jobs[*next]); });
    } catch (...) {
      stopped = true;
      throw;
    }
  });
  return stopped ? StopReason::interrupted : StopReason::finished;
}

}  // namespace selsp
