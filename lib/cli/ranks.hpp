#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "selsp/core/progress.hpp"
#include "selsp/study/run_study.hpp"

namespace selsp::cli {

/// Starts MPI, and returns how many ranks it sees: 1 in a build without MPI, or under the launcher
/// of another MPI. With more, `share_jobs` must follow.
std::size_t join_ranks();

/// The first rank calls `list_jobs`, and every rank then calls `work` with a source that takes the
/// next of them. Returns on the first rank once all have ended, with the worst stop reason.
StopReason share_jobs(const std::function<std::vector<std::size_t>()>& list_jobs,
                      const std::function<StopReason(const JobSource&)>& work);

}  // namespace selsp::cli
