#pragma once

#include <memory>
#include <vector>

#include "selsp/learning/actor_critic.hpp"

namespace selsp {

/// What one update asks of the rollouts.
struct Lesson {
  std::int64_t update = 0;
  /// False at first, while the critic knows nothing and the actor only imitates the teacher.
  bool improving = false;
  /// The price of differing from the teacher, in run costs. It fades out. Without it the actor can
  /// give up a product early on, and then hardly ever tries it again.
  float imitation = 0;
  /// The price of a unit of entropy, in run costs. It keeps the actor trying other choices.
  float exploration = 0;
  std::vector<float> actor_transposed;
  std::vector<float> critic_transposed;
};

/// Some of a training's paths. It follows them for one update's decisions and works out its share
/// of the gradients, touching nothing that other shares touch.
class Rollouts {
 public:
  static constexpr int width = 16;
  static constexpr int length = ActorCriticState::steps_per_update / ActorCriticState::path_count;

  /// The plant and the state must outlive this.
  Rollouts(const Plant& plant, const ActorCriticState& state, int first_path);

  void run(const Lesson& lesson);
  void store_positions(std::vector<PathPosition>& positions) const;

  std::vector<float> actor_gradient;
  std::vector<float> critic_gradient;
  double cost = 0;
  double time = 0;

 private:
  struct Decision {
    int choice = 0;
    int taught = 0;
    double cost = 0;
    double duration = 0;
  };

  void observe(int step);
  void decide(int row, TrainingPath& path, const Lesson& lesson, RandomStream& random);
  void carry_out(int action, TrainingPath& path, Decision& decision);
  void set_actor_gradient(int row, float advantage, const Lesson& lesson);

  const Plant& plant_;
  const ActorCriticState& state_;
  int first_path_;
  std::unique_ptr<Policy> teacher_;
  std::vector<TrainingPath> paths_;
  Network actor_;
  Network critic_;
  // One row per decision, step by step. The actor's outputs become log-probabilities.
  Network::Activations actor_values_;
  Network::Activations critic_values_;
  Network::Activations actor_gradients_;
  Network::Activations critic_gradients_;
  std::vector<Decision> decisions_;
  std::vector<double> stock_before_;
};

}  // namespace selsp
