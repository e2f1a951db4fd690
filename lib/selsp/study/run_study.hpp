#pragma once

#include "selsp/study/results.hpp"

namespace selsp {

/// One of `count` equal parts of the jobs. Indices count modulo `count`, so from 0 or from 1.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
};

/// Gives the next job to run, or nothing when none is left. Called from several threads.
using JobSource = std::function<std::optional<std::size_t>()>;

/// Hands out each job once, in order. Its copies share their place.
JobSource job_queue(std::vector<std::size_t> jobs);

/// Among several processes: one calls `list_jobs`, and each calls `work` with a source of them.
using JobSharing =
    std::function<StopReason(const std::function<std::vector<std::size_t>()>& list_jobs,
                             const std::function<StopReason(const JobSource&)>& work)>;

struct StudyRequest {
  std::filesystem::path folder;
  Shard shard;
  bool update = false;  ///< Accept a changed spec, and keep the jobs that are the same.
  bool retry_failed = false;
  ProgressCallback progress;
  JobSharing share;       ///< Unset for one process.
  bool publishes = true;  ///< False if another process writes the tables.
  /// Renders report.html.
  std::function<std::string(const Study&, const StudyResults&)> page;
};

/// What a run would have to do. The folder may be left empty.
struct StudyPlan {
  std::size_t pending = 0;
  double processor_seconds = 0;
  int threads = 1;
};

StudyPlan plan_study(const Study& study, const StudyRequest& request);

/// Runs the jobs that have no result yet, one on each thread; free threads help with the last ones.
StudyResults run_study(const Study& study, const StudyRequest& request);

}  // namespace selsp
