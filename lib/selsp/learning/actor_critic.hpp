#pragma once

#include <cstdint>
#include <vector>

#include "selsp/core/progress.hpp"
#include "selsp/learning/adam.hpp"
#include "selsp/learning/learning_curve.hpp"
#include "selsp/learning/network_policy.hpp"
#include "selsp/learning/training_path.hpp"
#include "selsp/policy/rule.hpp"

// The `learned` policy of archive format 1: two networks that see all products at once. Such an
// archive decides and resumes by this file, rollouts.hpp, network_policy.hpp and network.hpp. New
// trainings use policy_gradient.hpp.

namespace selsp {

/// A training of the `learned` policy at some step: both a checkpoint and its result. A step is one
/// decision on one of many paths.
struct ActorCriticState {
  static constexpr int path_count = 128;
  /// The weights change once per this many steps.
  static constexpr std::int64_t steps_per_update = std::int64_t{path_count} * 32;

  std::uint64_t seed = 1;
  /// The step sizes and the exploration die down over this many steps.
  std::int64_t planned_steps = 0;
  /// The can-order rule that the actor first learns to imitate.
  RuleSettings teacher;
  NetworkView view;
  double run_time = 0;  ///< About the time from one run's start to the next.
  double run_cost = 0;  ///< The cost of that time: the unit of the critic's values.

  std::int64_t steps = 0;
  double cost_rate = 0;  ///< The current estimate of the long-run cost.
  AdamWeights actor;
  AdamWeights critic;
  /// A running mean of the actor's weights, which is steadier: this is the policy.
  std::vector<float> policy_weights;
  std::vector<PathPosition> paths;
  LearningCurve curve;
};

struct ActorCriticOptions {
  /// In all, counting those already taken.
  std::int64_t steps = 0;
  ProgressCallback progress;
};

/// Approximate policy iteration with two small networks. A critic fits the relative values of the
/// current policy by temporal differences, and an actor shifts towards the choices that turn out
/// cheaper than the critic expected (generalised advantage estimation, Schulman and others 2016).
/// Neither the thread count nor how the steps are split over calls makes a difference.
StopReason train_actor_critic(const Plant& plant, ActorCriticState& state,
                              const ActorCriticOptions& options);

/// The policy so far. Far below the stocks on the training's paths, it follows the teacher.
std::unique_ptr<Policy> learned_policy(const Plant& plant, const ActorCriticState& state);

}  // namespace selsp
