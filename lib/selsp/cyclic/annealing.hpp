#pragma once

#include <functional>

#include "selsp/core/progress.hpp"
#include "selsp/core/random.hpp"
#include "selsp/cyclic/schedule.hpp"

namespace selsp {

struct AnnealingOptions {
  int steps = 1000;
  /// False leaves the period to the cost function, and changes multipliers only.
  bool moves_period = true;
  int highest_multiplier = selsp::highest_multiplier;
  ProgressCallback progress;
};

struct AnnealingResult {
  BasicPeriodPlan plan;
  double cost = 0;
  StopReason stop_reason = StopReason::finished;
};

/// Simulated annealing over basic-period plans (Wagner and Smits 2004, algorithm 2): a step doubles
/// or halves a multiplier, or changes the period by 1 % or by half. Here a step may also halve the
/// period while doubling the multipliers, which changes no cycle but opens new moves. `cost` is
/// infinite for a plan that will not do.
AnnealingResult anneal(const BasicPeriodPlan& start,
                       const std::function<double(const BasicPeriodPlan&)>& cost,
                       const StreamKey& key, const AnnealingOptions& options);

}  // namespace selsp
