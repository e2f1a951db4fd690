#pragma once

#include <cstdint>
#include <optional>

#include "selsp/core/progress.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/io/saved_policy.hpp"
#include "selsp/search/tune.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp {

enum class Effort { quick, normal, paper };
enum class JointChoice { best, all, none };
enum class ReferenceChoice { optimal, bound, none };

/// How hard the methods work. Budgets are counts, not times, so results do not depend on the
/// machine.
struct MethodOptions {
  std::uint64_t seed = 1;
  Effort effort = Effort::normal;
  ProgressCallback progress;
  /// Given a training's state this often, to save it. It does not change the result.
  std::function<void(const SavedPolicy&)> checkpoint;
  double checkpoint_seconds = 60;

  /// Multiplies the effort's evaluations and steps. Step sizes keep in proportion.
  double budget = 1;

  // Each of these overrides what the effort or the paper's table 2 would give.
  std::optional<int> evaluations;
  std::optional<double> evaluation_orders;
  std::optional<int> population;
  std::optional<std::int64_t> steps;
  std::optional<double> discount_rate;
  std::optional<double> step_size;
  std::optional<double> step_size_decay;
  std::optional<int> bins;
  std::optional<int> pair_bins;
  bool sampled_costs = false;
  /// For the two (s, S) rules: one pair of levels for all products.
  bool shared_levels = false;
  /// For the rules that can make products together.
  JointChoice joint = JointChoice::best;

  // For the gaps and the scoring.
  ReferenceChoice reference = ReferenceChoice::optimal;
  std::optional<double> max_states;
  std::optional<double> tolerance;
  std::optional<int> replications;
  std::optional<double> scoring_orders;
  /// Decides these where they are not given, if it is another than `effort`.
  std::optional<Effort> scoring_effort;

  /// A count of evaluations or steps, within the budget.
  template <class Count>
  [[nodiscard]] Count work(Count quick, Count normal, Count paper) const {
    const double count = budget * static_cast<double>(by_effort(quick, normal, paper));
    return static_cast<Count>(count < 1 ? 1 : count);
  }
  template <class Value>
  [[nodiscard]] Value by_effort(Value quick, Value normal, Value paper) const {
    if (effort == Effort::quick) return quick;
    return effort == Effort::normal ? normal : paper;
  }
};

TuningOptions tuning_options(const Plant& plant, const MethodOptions& options);

SolveOptions solve_options(const MethodOptions& options);

/// For scoring on fresh demand. After a stop it is brief, and does not listen for another.
SimulationOptions scoring_options(const Plant& plant, const MethodOptions& options,
                                  StopReason so_far);

}  // namespace selsp
