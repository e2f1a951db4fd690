#pragma once

#include <algorithm>

#include "selsp/core/progress.hpp"
#include "selsp/policy/performance.hpp"
#include "selsp/policy/policy.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp {

struct SimulationOptions {
  std::uint64_t seed = 1;
  Purpose purpose = Purpose::scoring;
  int replications = 32;
  /// False keeps to that number under a horizon too.
  bool fill_horizons = true;
  /// The least length of a long-run replication, in customer orders; a warm-up comes on top.
  double orders = 200'000;
  /// A policy that needs longer replications gets them, up to the work of so many compound Poisson
  /// orders each: about a second.
  double most_orders = 2e8;
  DemandDetail detail = DemandDetail::exact;
  /// Replaces the plant's horizon. With either, a replication is that much time from the initial
  /// state, with no warm-up, and there are more of them if they hold fewer than `orders` each.
  std::optional<double> horizon;
  /// A stop leaves replications out. If that leaves too few, a brief simulation takes their place.
  ProgressCallback progress;
  bool is_brief = false;

  /// The same demand, for a fraction of a second. It is deaf to a stop, but gives up by itself
  /// after a few seconds.
  [[nodiscard]] SimulationOptions brief() const;
};

/// Why a simulation's figures are not those of the long run, and must not be shown as such.
struct Doubt {
  enum class Kind {
    too_slow,  ///< Runs that are long enough would take too long.
    unstable,  ///< A backlog or a stock grows without end.
  };

  Kind kind = Kind::too_slow;
  std::string reason;
};

struct SimulationResult {
  Performance performance;
  /// Results of one call share their demand, so these pair up for `estimate_difference`.
  std::vector<double> replication_costs;
  std::optional<Doubt> doubt;
  /// About how long the line takes to forget its state: its slowest product's cycle, or longer.
  double memory_time = 0;
  /// Part of the cost's half-width: for what was too rare to show in the replications' spread.
  double unseen_cost = 0;
  StopReason stop_reason = StopReason::finished;

  /// As `stop_reason`, but a doubt counts as a limit that was reached.
  [[nodiscard]] StopReason status() const {
    return std::max(stop_reason, doubt ? StopReason::step_limit : StopReason::finished);
  }
};

/// Runs every policy on the same demand, replications in parallel. A long run starts from empty
/// stocks, and lasts as long as its policy needs (docs/model.md). Memory does not grow with the
/// length, and the results depend on neither the thread count nor the other policies.
std::vector<SimulationResult> simulate(const Plant& plant,
                                       const std::vector<const Policy*>& policies,
                                       const SimulationOptions& given);
SimulationResult simulate(const Plant& plant, const Policy& policy,
                          const SimulationOptions& options);

/// The time in which `orders` customers come, or more where that would hold too few of the plant's
/// typical cycles to tell anything. At most 50 times more, to keep the work bounded.
double run_length(const Plant& plant, const DemandSource& source, double orders);

}  // namespace selsp
