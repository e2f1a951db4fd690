#pragma once

#include "selsp/learning/adam.hpp"
#include "selsp/learning/approximator.hpp"
#include "selsp/learning/collapse_guard.hpp"
#include "selsp/learning/learning_curve.hpp"
#include "selsp/learning/stride_path.hpp"
#include "selsp/learning/strides.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

/// A training of an actor and a critic at some step: both a checkpoint and its result. A step is
/// one choice on one of many paths.
struct PolicyGradientState {
  static constexpr int path_count = 16;
  /// Of each path, between two changes of the weights.
  static constexpr int choices_per_update = 128;
  static constexpr int updates_per_round = 2;
  /// Paths get new demand, and a checkpoint can be taken, once per this many steps.
  static constexpr std::int64_t steps_per_round =
      std::int64_t{path_count} * choices_per_update * updates_per_round;

  std::uint64_t seed = 1;
  /// The step size and the exploration die down over this many steps.
  std::int64_t planned_steps = 0;
  Strides strides;

  std::int64_t steps = 0;
  std::vector<double> cost_rates;  ///< The current estimate of each product's long-run cost.
  AdamWeights weights;
  /// A running mean of the weights, which is steadier: this is the policy.
  std::vector<float> policy_weights;
  std::vector<StridePosition> paths;
  CollapseGuard guard;
  LearningCurve curve;
};

/// A training that has taken no step.
PolicyGradientState start_policy_gradient(const Plant& plant, Strides strides,
                                          const Approximator& approximator,
                                          std::int64_t planned_steps, std::uint64_t seed);

/// Takes the training on to `steps` in all. The actor first imitates
/// the teacher, and then shifts towards the choices that turn out cheaper than the critic expected
/// (generalised advantage estimation, Schulman and others 2016). The critic values each product's
/// own costs, and learns how much of their noise demand explains. Neither the thread count nor how
/// the steps are split over calls makes a difference.
StopReason train_policy_gradient(const Plant& plant, const Policy& teacher,
                                 const Approximator& approximator, PolicyGradientState& state,
                                 std::int64_t steps, const ProgressCallback& progress);

}  // namespace selsp
