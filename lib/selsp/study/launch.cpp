#include "selsp/study/launch.hpp"

#include <algorithm>

namespace selsp {
namespace {

/// A batch script has the number of tasks too, but is only one process until it calls `srun`.
std::optional<double> slurm_tasks(const Variables& variables) {
  if (const auto tasks = variables("SLURM_STEP_NUM_TASKS")) return tasks;
  constexpr double first_special_step = 0xFFFFFFF0;
  const bool in_step =
      variables("SLURM_STEP_ID").value_or(first_special_step) < first_special_step ||
      variables("SLURM_PROCID") > 0 || !variables("SLURM_JOB_ID");
  return in_step ? variables("SLURM_NTASKS") : std::nullopt;
}

std::optional<Launch> place_among(std::optional<double> rank, std::optional<double> count,
                                  bool by_mpi) {
  if (!rank || !count || *count < 2 || *count > 1e9 || *rank < 0 || *rank >= *count)
    return std::nullopt;
  return Launch{{static_cast<std::size_t>(*rank), static_cast<std::size_t>(*count)}, by_mpi};
}

}  // namespace

std::optional<Launch> launch_of(const Variables& variables) {
  // mpirun may itself run within a step of Slurm's, so it comes first.
  if (const auto count = variables("OMPI_COMM_WORLD_SIZE"))
    return place_among(variables("OMPI_COMM_WORLD_RANK"), count, true);
  const std::optional<double> tasks = slurm_tasks(variables);
  if (const auto count = variables("PMI_SIZE"))
    return place_among(variables("PMI_RANK"), count, count != tasks);
  const std::optional<double> pmix_rank = variables("PMIX_RANK");
  if (tasks)
    return place_among(variables("SLURM_PROCID") ? variables("SLURM_PROCID") : pmix_rank, tasks,
                       false);
  if (!pmix_rank) return std::nullopt;
  return Launch{{static_cast<std::size_t>(std::clamp(*pmix_rank, 0.0, 1e9)), 0}, true};
}

}  // namespace selsp
