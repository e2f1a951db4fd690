#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <optional>

namespace selsp {

// What the system, a container or a scheduler allows this process.

struct Allowance {
  double bytes = std::numeric_limits<double>::infinity();
  double processors = std::numeric_limits<double>::infinity();
};

/// The tightest limits of Linux's control groups, of either version, from the process's own up to
/// the outermost that it can see. `root` stands for "/".
Allowance control_group_allowance(const std::filesystem::path& root = "/");

/// Gives an environment variable's value, if it is a number.
using Variables = std::function<std::optional<double>(const char*)>;
std::optional<double> environment_number(const char* name);

/// This process's share of what Slurm and `mpirun` gave its job. They may run on `job_processors`
/// together.
Allowance launcher_allowance(const Variables& variables, double job_processors);

/// The processors that this process can keep busy without taking them from its job's others.
int default_threads();

}  // namespace selsp
