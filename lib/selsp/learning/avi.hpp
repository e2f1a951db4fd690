#pragma once

#include <cstdint>
#include <functional>

#include "selsp/core/progress.hpp"
#include "selsp/learning/learning_curve.hpp"
#include "selsp/learning/training_path.hpp"
#include "selsp/learning/value_function.hpp"

namespace selsp {

/// The settings that a checkpoint keeps, so that a resumed training is the same training.
struct AviSettings {
  std::uint64_t seed = 1;
  /// Per time unit. Discounting stands in for the long-run average.
  double discount_rate = 0.01;
  /// The step size at step t is `first_step_size * step_size_decay / (step_size_decay + t - 1)`.
  double first_step_size = 0.1;
  double step_size_decay = 1e6;

  /// Learn from each epoch's cost as it turns out, as the paper's figure 1 reads, and not from its
  /// expectation. A lost order is so rare and dear that this about doubles the gap.
  bool sampled_costs = false;

  // The paper has neither of these, and 0 turns them off. Without them, one training in fifteen on
  // its smallest plants ends in a trap at low stocks, where its path seldom went.
  /// The path then starts anew from low stocks.
  std::int64_t steps_between_restarts = 0;
  /// The frozen policy is then tried on demand kept for that, and the best one is the result.
  std::int64_t steps_between_checks = 0;

  bool operator==(const AviSettings&) const = default;
};

/// Table 2 of Löhndorf and Minner 2013, interpolated between its three plant sizes.
AviSettings paper_settings(int products);
std::int64_t paper_steps(int products);

/// About the decision epochs in one of the plant's cycles.
double epochs_per_cycle(const Plant& plant);

/// A training at some step: both a checkpoint and the learned value function.
struct AviState {
  AviSettings settings;
  ValueFunction function;
  PathPosition position;
  std::int64_t steps = 0;
  LearningCurve curve;

  /// The best of the regular checks so far. It has no weights before the first.
  struct Kept {
    std::vector<double> weights;
    double cost = unlimited;
    std::int64_t steps = 0;
  } kept;
  /// In a check at the present step, which counts for the result but not for later checks.
  double latest_cost = unlimited;

  [[nodiscard]] bool kept_is_best() const { return kept.cost < latest_cost; }
  [[nodiscard]] const std::vector<double>& best_weights() const {
    return kept_is_best() ? kept.weights : function.weights;
  }
};

struct AviOptions {
  /// In all, counting those already taken.
  std::int64_t steps = 0;
  /// Replaces the settings' rule. It is given the step's number, from 1.
  std::function<double(std::int64_t)> step_size;
  ProgressCallback progress;
};

/// A training that has taken no step. The function's caps must be within the plant's limits.
AviState start_avi(const Plant& plant, ValueFunction function, const AviSettings& settings);

/// Approximate value iteration (figure 1 of the paper), taking `state` on to `options.steps`. How
/// the steps are split over calls makes no difference. Throws InputError if the weights diverge.
StopReason train_avi(const Plant& plant, AviState& state, const AviOptions& options);

}  // namespace selsp
