#pragma once

#include <optional>

#include "selsp/core/limits.hpp"
#include "selsp/study/run_study.hpp"

namespace selsp {

/// This process's place among those that `mpirun` or `srun` started together.
struct Launch {
  Shard rank;  ///< Its count is 0 if only MPI can tell.
  /// False under `srun`, where starting MPI aborts unless the site has built the two for each
  /// other.
  bool by_mpi = false;
};

/// Nothing for a process on its own.
std::optional<Launch> launch_of(const Variables& variables);

}  // namespace selsp
