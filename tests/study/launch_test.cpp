#include "selsp/study/launch.hpp"

#include <fmt/format.h>

#include "support/checks.hpp"
#include "support/variables.hpp"

namespace selsp::test {
namespace {

TEST_CASE("each launcher's variables give this process's place", "[study]") {
  const auto place = [](const std::map<std::string, double>& values) -> std::string {
    const std::optional<Launch> launch = launch_of(variables_of(values));
    return launch ? fmt::format("{}/{}{}", launch->rank.index, launch->rank.count,
                                launch->by_mpi ? " by MPI" : "")
                  : "alone";
  };
  CHECK(place({}) == "alone");
  CHECK(place({{"SLURM_JOB_ID", 7}, {"SLURM_PROCID", 0}, {"SLURM_NTASKS", 4}}) == "alone");
  CHECK(place({{"SLURM_PROCID", 0}, {"SLURM_NTASKS", 4}, {"SLURM_STEP_NUM_TASKS", 1}}) == "alone");
  CHECK(place({{"SLURM_PROCID", 2}, {"SLURM_NTASKS", 4}}) == "2/4");
  CHECK(place({{"PMIX_RANK", 2}, {"SLURM_STEP_NUM_TASKS", 4}}) == "2/4");
  CHECK(
      place({{"PMI_RANK", 2}, {"PMI_SIZE", 4}, {"SLURM_PROCID", 2}, {"SLURM_STEP_NUM_TASKS", 4}}) ==
      "2/4");
  CHECK(
      place({{"PMI_RANK", 5}, {"PMI_SIZE", 8}, {"SLURM_PROCID", 1}, {"SLURM_STEP_NUM_TASKS", 2}}) ==
      "5/8 by MPI");
  CHECK(place({{"OMPI_COMM_WORLD_RANK", 5},
               {"OMPI_COMM_WORLD_SIZE", 8},
               {"SLURM_PROCID", 1},
               {"SLURM_STEP_NUM_TASKS", 2}}) == "5/8 by MPI");
  CHECK(place({{"PMIX_RANK", 2}}) == "2/0 by MPI");
}

}  // namespace
}  // namespace selsp::test
