#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "selsp/core/progress.hpp"
#include "selsp/core/random.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/policy/performance.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

struct SimulationOptions {
  std::uint64_t seed = 1;
  Purpose purpose = Purpose::scoring;
  int replications = 32;
  /// False keeps to that number under a horizon too.
  bool fill_horizons = true;
  /// The length of a long-run replication, in customer orders; a warm-up comes on top.
  double orders = 200'000;
  /// Replaces the plant's horizon. With either, a replication is that much time from the initial
  /// state, with no warm-up, and there are more of them if they hold fewer than `orders` each.
  std::optional<double> horizon;
  /// A stop cuts the replications short or leaves some out; two at least are kept.
  ProgressCallback progress;
};

struct SimulationResult {
  Performance performance;
  /// Results of one call share their demand, so these pair up for `estimate_difference`.
  std::vector<double> replication_costs;
  StopReason stop_reason = StopReason::finished;
};

/// Runs every policy on the same demand, replications in parallel. Memory does not grow with the
/// length, and the results depend on neither the thread count nor the other policies.
std::vector<SimulationResult> simulate(const Plant& plant,
                                       const std::vector<const Policy*>& policies,
                                       const SimulationOptions& given);
SimulationResult simulate(const Plant& plant, const Policy& policy,
                          const SimulationOptions& options);

/// The time in which `orders` customers come, or more where that would hold too few production
/// cycles to tell anything. At most 50 times more, to keep the work bounded.
double run_length(const Plant& plant, double orders);

/// The time that a line needs to forget its start, at most half of `length`.
double warm_up_length(const Plant& plant, double length);

}  // namespace selsp
