#pragma once

#include <cstdint>
#include <vector>

#include "selsp/core/progress.hpp"
#include "selsp/policy/rule.hpp"

namespace selsp {

struct TuningOptions {
  std::uint64_t seed = 1;
  /// Searches that follow each other under one seed number themselves, to get other demand.
  std::uint64_t stage = 0;
  int evaluations = 2000;
  /// The length of one evaluation, in customer orders.
  double orders = 40'000;
  int population = 32;
  /// The first step of the search, in the units of the rule's search space.
  double step = 1;
  ProgressCallback progress;
};

struct TuningResult {
  RuleSettings settings;
  /// The median cost of each generation, on the tuning demand.
  std::vector<CurvePoint> curve;
  StopReason stop_reason = StopReason::finished;
};

/// Tunes a rule by CMA-ES from the best of `starts`, each generation in parallel. The result is
/// picked among the starts and the search's means on long runs of fresh demand, so it is never
/// worse than a start beyond noise. Products are then dropped if that lowers the cost.
TuningResult tune(const Plant& plant, const Rule& rule, const std::vector<RuleSettings>& starts,
                  const TuningOptions& options);

}  // namespace selsp
