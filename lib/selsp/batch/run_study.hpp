#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "selsp/batch/study_folder.hpp"

namespace selsp {

/// One of `count` equal parts of the jobs. Indices count modulo `count`, so from 0 or from 1.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
};

/// The places in the study of the shard's jobs that have no result yet.
std::vector<std::size_t> pending_jobs(const Study& study, const StudyFolder& folder, Shard shard,
                                      bool retry_failed);

/// Gives the next job to run, or nothing when none is left. Called from several threads.
using JobSource = std::function<std::optional<std::size_t>()>;

/// Hands out each job once, in order. Its copies share their place.
JobSource job_queue(std::vector<std::size_t> jobs);

/// Runs jobs on all threads, one each, until the source is dry; free threads then help with the
/// last ones. `expected` only scales the progress.
StopReason run_jobs(const Study& study, const StudyFolder& folder, const JobSource& source,
                    std::size_t expected, const ProgressCallback& progress);

}  // namespace selsp
