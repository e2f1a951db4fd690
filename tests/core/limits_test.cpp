#include "selsp/core/limits.hpp"

#include "support/checks.hpp"
#include "support/scratch.hpp"
#include "support/variables.hpp"

namespace selsp::test {
namespace {

struct FakeSystem : Scratch {
  void put(const std::string& name, const std::string& content) {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    write(name, content);
  }
};

TEST_CASE_METHOD(FakeSystem, "the tightest of nested control groups counts", "[core]") {
  put("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
  put("proc/self/mountinfo",
      "35 24 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw,nsdelegate\n");
  put("sys/fs/cgroup/slurm/memory.max", "8000\n");
  put("sys/fs/cgroup/slurm/job_7/memory.max", "2000\n");
  put("sys/fs/cgroup/slurm/job_7/cpu.max", "250000 100000\n");
  put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
  put("sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000\n");
  put("sys/fs/cgroup/slurm/job_8/memory.max", "10\n");
  CHECK(control_group_allowance(path("")).bytes == 2000);
  CHECK(control_group_allowance(path("")).processors == 2.5);
}

TEST_CASE_METHOD(FakeSystem, "a container's groups of version 1 are found below their mounts",
                 "[core]") {
  put("proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/abc/inner\n3:cpu,cpuacct:/docker/abc\n");
  put("proc/self/mountinfo",
      "36 32 0:33 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
      "37 32 0:34 /docker/abc /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n");
  put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  put("sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "3000\n");
  put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  CHECK(control_group_allowance(path("")).bytes == 3000);
  CHECK(control_group_allowance(path("")).processors == 0.5);
  CHECK(control_group_allowance(path("nothing")).bytes > 1e300);
}

TEST_CASE("the ranks on one node share its processors", "[core]") {
  const auto processors = [](const std::map<std::string, double>& values) {
    return launcher_allowance(variables_of(values), 64).processors;
  };
  CHECK(processors({}) > 64);
  CHECK(processors({{"OMPI_COMM_WORLD_LOCAL_SIZE", 64}}) == 1);
  CHECK(processors({{"MPI_LOCALNRANKS", 4}}) == 16);
  CHECK(processors({{"OMPI_COMM_WORLD_LOCAL_SIZE", 4}, {"SLURM_CPUS_ON_NODE", 8}}) == 2);
  CHECK(processors({{"SLURM_CPUS_ON_NODE", 8}}) == 8);
  CHECK(processors({{"SLURM_CPUS_ON_NODE", 8},
                    {"SLURM_STEP_NUM_TASKS", 8},
                    {"SLURM_STEP_NUM_NODES", 2}}) == 2);
  CHECK(processors({{"SLURM_CPUS_ON_NODE", 64}, {"SLURM_CPUS_PER_TASK", 3}}) == 3);
  CHECK(launcher_allowance(variables_of({{"SLURM_MEM_PER_CPU", 2}, {"SLURM_CPUS_ON_NODE", 4}}), 64)
            .bytes == 8 << 20);
}

TEST_CASE("the last letter of a code page with combining accents is kept", "[core]") {
  CHECK(decode("\xF0"
               "a",
               "x.csv", "CP1258")
            .text == "\u0111a");
}

}  // namespace
}  // namespace selsp::test
