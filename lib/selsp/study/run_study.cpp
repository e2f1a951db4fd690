#include "selsp/study/run_study.hpp"

#include <tbb/task_arena.h>

#include <atomic>
#include <memory>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/study/estimate.hpp"

namespace selsp {

namespace {

StudyFolder checked_folder(const Study& study, const StudyRequest& request) {
  StudyFolder folder(study, request.folder);
  if (request.folder.empty()) return folder;
  require_writable_folder(request.folder);
  folder.check(request.update);
  return folder;
}

std::vector<std::size_t> pending_jobs(const Study& study, const StudyFolder& folder,
                                      const StudyRequest& request) {
  const Shard shard = request.shard;
  std::vector<std::size_t> pending;
  for (std::size_t i = shard.index % shard.count; i < study.jobs.size(); i += shard.count) {
    const std::optional<JobResult> result = folder.load(study.jobs[i]);
    if (!result || (request.retry_failed && result->failed())) pending.push_back(i);
  }
  return pending;
}

/// A plant's jobs follow each other, so only the last few plants' references are kept.
class RecentMemos {
 public:
  std::shared_ptr<ReferenceMemo> of(std::size_t plant) {
    constexpr std::size_t most_kept = 2;
    const std::lock_guard lock(mutex_);
    if (memos_.size() >= most_kept && !memos_.contains(plant)) memos_.erase(memos_.begin());
    return memos_.try_emplace(plant, std::make_shared<ReferenceMemo>()).first->second;
  }

 private:
  std::mutex mutex_;
  std::map<std::size_t, std::shared_ptr<ReferenceMemo>> memos_;
};

StopReason run_jobs(const Study& study, const StudyFolder& folder, const JobSource& source,
                    std::size_t expected, const ProgressCallback& progress) {
  std::atomic<int> finished = 0;
  std::atomic<bool> stopped = false;
  RecentMemos memos;
  const auto run_one = [&](const Job& job) {
    const auto report = [&](const Progress& /*within_job*/) {
      if (!keep_going(progress, study.plants[job.plant].label,
                      finished / static_cast<double>(expected)))
        stopped = true;
      return !stopped;
    };
    if (!report({})) return;
    if (const auto result = run_job(study, job, folder.path(), *memos.of(job.plant), report))
      folder.save(job, *result);
    finished += 1;
  };
  parallel_each(tbb::this_task_arena::max_concurrency(), [&](std::size_t /*worker*/) {
    try {
      while (!stopped) {
        const std::optional<std::size_t> next = source();
        if (!next) break;
        tbb::this_task_arena::isolate([&] { run_one(study.jobs[*next]); });
      }
    } catch (...) {
      stopped = true;
      throw;
    }
  });
  return stopped ? StopReason::interrupted : StopReason::finished;
}

}  // namespace

JobSource job_queue(std::vector<std::size_t> jobs) {
  return [jobs = std::move(jobs), taken = std::make_shared<std::atomic<std::size_t>>(0)] {
    const std::size_t place = (*taken)++;
    return place < jobs.size() ? std::optional(jobs[place]) : std::nullopt;
  };
}

StudyPlan plan_study(const Study& study, const StudyRequest& request) {
  const StudyFolder folder = checked_folder(study, request);
  const std::vector<std::size_t> jobs = pending_jobs(study, folder, request);
  return {jobs.size(), estimate_seconds(study, folder, jobs),
          tbb::this_task_arena::max_concurrency()};
}

StudyResults run_study(const Study& study, const StudyRequest& request) {
  if (request.folder.empty()) throw InputError("a study needs a folder: give -o DIR");
  const StudyFolder folder = checked_folder(study, request);
  std::size_t expected = study.jobs.size();
  const auto list_jobs = [&] {
    folder.prepare();
    std::vector<std::size_t> jobs = pending_jobs(study, folder, request);
    expected = jobs.size();
    return jobs;
  };
  const auto work = [&](const JobSource& source) {
    return run_jobs(study, folder, source, expected, request.progress);
  };
  const StopReason reason =
      request.share ? request.share(list_jobs, work) : work(job_queue(list_jobs()));
  if (!request.publishes) return {};
  StudyResults results = publish_results(study, folder, [&](const StudyResults& so_far) {
    write_file(folder.path() / "report.html", request.page(study, so_far));
  });
  results.stop_reason = reason;
  return results;
}

}  // namespace selsp
