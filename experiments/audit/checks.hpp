#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace selsp::audit {

struct AuditOptions {
  /// Each call is told to stop after so long, and what it then returns is not compared. Without it
  /// no clock is read, and the audit of a seed is always the same.
  std::optional<double> seconds_per_call;
  double max_states = 2e5;
  int max_sweeps = 3000;
  double bound_effort = 0.05;
};

struct AuditResult {
  std::vector<std::string> faults;
  /// How often each check was made, and each call refused or ran out of time.
  std::map<std::string, int> counts;
  /// Per switch, the lower bound of each plant that has it, as a share of its cost.
  std::map<std::string, std::vector<double>> bound_shares;

  AuditResult& operator+=(const AuditResult& other);
};

/// Checks on `wide_plant(seed)` what must hold whatever the answer is.
AuditResult audit_plant(std::uint64_t seed, const AuditOptions& options);

}  // namespace selsp::audit
