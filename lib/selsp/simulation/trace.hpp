#pragma once

#include <cstdint>
#include <vector>

#include "selsp/policy/performance.hpp"
#include "selsp/policy/policy.hpp"

// Single runs of a policy, to look at.

namespace selsp {

struct Trace {
  struct Activity {
    int product = 0;
    bool setup = false;  ///< Or else production.
    double start = 0;
    double end = 0;
  };

  double length = 0;
  std::vector<double> times;
  std::vector<std::vector<double>> stocks;  ///< [product][time]
  std::vector<Activity> activities;
};

/// A few production cycles on random demand, after a warm-up.
Trace trace_policy(const Plant& plant, const Policy& policy, std::uint64_t seed);

struct Replay {
  Performance performance;  ///< Of this one run, so without intervals.
  int periods = 0;
  /// The plant has no initial stocks, so the run began where a first pass over the history ended.
  bool warmed_up = false;
};

/// Runs the policy on the products' demand history as it came, each period's at its end. Throws
/// InputError if the plant has none. `seed` is for random setup and unit times.
Replay replay_history(const Plant& plant, const Policy& policy, std::uint64_t seed);

}  // namespace selsp
