#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "selsp/core/progress.hpp"
#include "selsp/policy/rule.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp {

struct TuningOptions {
  std::uint64_t seed = 1;
  /// Searches that follow each other under one seed number themselves, to get other demand.
  std::uint64_t stage = 0;
  int evaluations = 2000;  ///< At most, in all.
  /// The length of one evaluation, in customer orders.
  double orders = 40'000;
  int population = 32;
  /// The first step of the search, in the units of the rule's search space.
  double step = 1;
  ProgressCallback progress;
  /// For a rule that people are to read; see `tidied`.
  bool tidy = false;
  /// Whether candidates that are far behind may stop early; see `race`.
  bool races = true;
  /// Settings that the search does not start from, but that are its result if they cost less.
  std::optional<RuleSettings> fallback;
};

struct TuningResult {
  RuleSettings settings;
  /// The median cost of each generation, on the tuning demand.
  std::vector<CurvePoint> curve;
  StopReason stop_reason = StopReason::finished;
};

struct Winner {
  std::size_t index = 0;
  SimulationResult result;
};

/// Each of the settings, on the same demand.
std::vector<SimulationResult> simulate_each(const Plant& plant, const Rule& rule,
                                            const std::vector<RuleSettings>& all,
                                            const SimulationOptions& options);
/// The one with the least penalised cost; the earliest among equals. An unstable one comes last.
Winner cheapest(const Plant& plant, const Rule& rule, const std::vector<RuleSettings>& all,
                const SimulationOptions& options);

/// Tunes a rule by CMA-ES from the best of `starts`, each generation in parallel. The result is
/// picked among the starts and the search's means on long runs of fresh demand, so it is never
/// worse than a start beyond noise. Products are dropped where that lowers the cost. If the best
/// start leaves some out, the best of those that make more is searched too.
TuningResult tune(const Plant& plant, const Rule& rule, const std::vector<RuleSettings>& starts,
                  const TuningOptions& options);

}  // namespace selsp
