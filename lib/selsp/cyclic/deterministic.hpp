#pragma once

#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// A schedule that repeats for ever and meets steady demand without shortage.
struct CyclicSchedule {
  struct Run {
    int product = 0;
    double setup_start = 0;
    double start = 0;
    double end = 0;
    double quantity = 0;
  };

  double cost = 0;  ///< Per time unit: setups, production and holding.
  double period = 0;
  std::vector<int> multipliers;  ///< Per product; 0 without demand.
  std::vector<Run> runs;         ///< One whole rotation, in order of time.
};

struct CyclicSolution {
  /// No schedule costs less: each product's own economic cycle, with setup time priced so that the
  /// setups just fit.
  double lower = 0;
  CyclicSchedule common_cycle;
  /// The best that annealing finds with power-of-two multipliers.
  CyclicSchedule basic_period;
};

/// The deterministic problem, for the plant's mean demand. Stock limits are ignored. Throws
/// InputError if the load is 1 or more, or if no cycle is best since setups or stock are free.
CyclicSolution solve_cyclic(const Plant& plant);

}  // namespace selsp
