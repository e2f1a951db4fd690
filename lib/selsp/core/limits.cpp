#include "selsp/core/limits.hpp"

#include <tbb/info.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <thread>
#include <vector>

#include "selsp/core/text.hpp"

#ifdef __linux__
#include <sched.h>

namespace selsp {

#endif

namespace {

bool in_comma_list(const std::string& list, const std::string& word) {
  return ("," + list + ",").find("," + word + ",") != std::string::npos;
}

/// The process's group for a controller, or for "" its group of version 2.
std::optional<std::filesystem::path> own_group(const std::filesystem::path& root,
                                               const std::string& controller) {
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    if (in_comma_list(controllers, controller)) return path;
  }
  return std::nullopt;
}

/// The folders of that group and of those around it.
std::vector<std::filesystem::path> group_folders(const std::filesystem::path& root,
                                                 const std::string& controller) {
  std::vector<std::filesystem::path> folders;
  const auto group = own_group(root, controller);
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; group && std::getline(mounts, line);) {
    std::string skipped;
    std::string top;
    std::string mount_point;
    std::string type;
    std::string options;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> mount_point;
    std::istringstream(line.substr(line.find(" - ") + 3)) >> type >> skipped >> options;
    if (controller.empty() ? type != "cgroup2"
                           : type != "cgroup" || !in_comma_list(options, controller))
      continue;
    // A container sees its own group as the top.
    folders.push_back(root / std::filesystem::path(mount_point).relative_path());
    for (const std::filesystem::path& part : group->lexically_relative(top)) {
      if (part == "..") break;
      folders.push_back(folders.back() / part);
    }
  }
  return folders;
}

/// Nothing for "max", for -1, and where there is no such file.
std::optional<double> limit_in(const std::filesystem::path& file, int place = 0) {
  std::ifstream in(file);
  std::string word;
  for (int i = 0; i <= place; ++i) in >> word;
  const std::optional<double> number = plain_number(word);
  return number > 0 ? number : std::nullopt;
}

/// Those that the launcher of this process may run on, before it binds each rank to a part.
double launchers_processors() {
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(getppid(), sizeof(allowed), &allowed) == 0)
    return CPU_COUNT(&allowed);
#endif
  return std::thread::hardware_concurrency();
}

}  // namespace

Allowance control_group_allowance(const std::filesystem::path& root) {
  Allowance allowed;
  const auto hold_to_quota = [&](std::optional<double> quota, std::optional<double> period) {
    if (quota && period) allowed.processors = std::min(allowed.processors, *quota / *period);
  };
  for (const char* controller : {"", "memory", "cpu"}) {
    for (const std::filesystem::path& folder : group_folders(root, controller)) {
      for (const char* name : {"memory.max", "memory.limit_in_bytes"})
        allowed.bytes = std::min(allowed.bytes, limit_in(folder / name).value_or(allowed.bytes));
      hold_to_quota(limit_in(folder / "cpu.max"), limit_in(folder / "cpu.max", 1));
      hold_to_quota(limit_in(folder / "cpu.cfs_quota_us"), limit_in(folder / "cpu.cfs_period_us"));
    }
  }
  return allowed;
}

std::optional<double> environment_number(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? std::nullopt : plain_number(value);
}

Allowance launcher_allowance(const Variables& variables, double job_processors) {
  const auto positive = [&](const char* name) {
    return variables(name) > 0 ? variables(name) : std::nullopt;
  };
  const double ranks =
      positive("OMPI_COMM_WORLD_LOCAL_SIZE").value_or(positive("MPI_LOCALNRANKS").value_or(0));
  const double tasks = std::ceil(positive("SLURM_STEP_NUM_TASKS").value_or(1) /
                                 positive("SLURM_STEP_NUM_NODES").value_or(1));
  const std::optional<double> on_node = positive("SLURM_CPUS_ON_NODE");

  Allowance allowed;
  if (ranks > 1 || tasks > 1 || on_node)
    allowed.processors = std::min(on_node.value_or(job_processors),
                                  ranks > 1 ? job_processors : allowed.processors) /
                         (ranks > 0 ? ranks : tasks);
  if (const auto per_task = positive("SLURM_CPUS_PER_TASK"))
    allowed.processors = ranks > 1 ? std::min(allowed.processors, *per_task) : *per_task;

  constexpr double megabyte = 1 << 20;
  if (const auto per_cpu = positive("SLURM_MEM_PER_CPU"); per_cpu && on_node)
    allowed.bytes = *per_cpu * *on_node * megabyte;
  if (const auto per_node = positive("SLURM_MEM_PER_NODE")) allowed.bytes = *per_node * megabyte;
  return allowed;
}

int default_threads() {
  const double own = tbb::info::default_concurrency();
  const double ranks = environment_number("OMPI_COMM_WORLD_LOCAL_SIZE")
                           .value_or(environment_number("MPI_LOCALNRANKS").value_or(1));
  const double quota = std::ceil(control_group_allowance().processors / std::max(1.0, ranks));
  const double share =
      launcher_allowance(environment_number, std::max(own, launchers_processors())).processors;
  return std::max(1, static_cast<int>(std::min({own, quota, share})));
}

}  // namespace selsp
