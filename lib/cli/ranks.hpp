#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "selsp/core/progress.hpp"
#include "selsp/study/run_study.hpp"

namespace selsp::cli {

/// This process's place among those that `mpirun` started; nothing if it did not.
std::optional<Shard> launcher_rank();

/// Whether `share_jobs` can pass jobs between processes in this build.
bool has_mpi();

/// Under `mpirun`: the first rank calls `list_jobs`, and every rank then calls `work` with a source
/// that takes the next of them. Returns on the first rank once all have ended, with the worst stop
/// reason.
StopReason share_jobs(const std::function<std::vector<std::size_t>()>& list_jobs,
                      const std::function<StopReason(const JobSource&)>& work);

}  // namespace selsp::cli
