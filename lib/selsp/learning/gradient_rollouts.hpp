#pragma once

#include "selsp/learning/approximator.hpp"
#include "selsp/learning/policy_gradient.hpp"
#include "selsp/learning/stride_path.hpp"
#include "selsp/policy/policy.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp {

/// What one update asks of the rollouts.
struct GradientLesson {
  std::int64_t update = 0;
  /// False at first, while the critic knows nothing and the actor only imitates the teacher.
  bool improving = false;
  /// The price of differing from the teacher, in run costs. It fades.
  float imitation = 0;
  /// The price of a unit of entropy, in run costs. It keeps the actor trying other choices.
  float exploration = 0;
  /// The chance that a path takes the teacher's choice.
  double teacher_share = 0;
  std::span<const float> prepared_weights;
};

/// Some of a training's paths. It follows them for one update's choices and works out its share of
/// the gradient, touching nothing that other shares touch.
class GradientRollouts {
 public:
  static constexpr int width = 8;
  static constexpr int length = PolicyGradientState::choices_per_update;

  /// All arguments must outlive this.
  GradientRollouts(const Plant& plant, const Policy& teacher, const Approximator& approximator,
                   const PolicyGradientState& state, std::shared_ptr<const DemandSource> source,
                   int first_path);

  /// Takes its paths up where the state has them, or now and then somewhere unusual.
  void begin_round(std::int64_t round);
  void run(const GradientLesson& lesson);
  void store_positions(std::vector<StridePosition>& positions) const;

  // Of the last run.
  AlignedVector<float> gradient;
  std::vector<double> td_errors;  ///< Summed per product, in money.
  double cost = 0;
  double time = 0;

 private:
  struct Decision {
    int choice = 0;
    int taught = 0;
    bool forced = false;  ///< The teacher chose, since the stocks had run down.
    float duration = 0;   ///< In run times.
    float weight = 1;     ///< Below 1 where the path is noisy.
  };

  void observe(int step, const GradientLesson& lesson);
  [[nodiscard]] float* estimates(int step, int path) {
    return &estimates_[(step * width + path) * layout_.size];
  }
  void decide(int step, int path, const GradientLesson& lesson, RandomStream& random);
  void find_td_errors(int step, int path);
  /// Returns the advantage, in run costs.
  float set_critic_gradient(int step, int path);
  void set_actor_gradient(int step, int path, float advantage, const GradientLesson& lesson);

  const Plant& plant_;
  const Policy& teacher_;
  const PolicyGradientState& state_;
  std::shared_ptr<const DemandSource> source_;
  int first_path_;
  double run_cost_ = 0;
  EstimateLayout layout_;
  std::unique_ptr<Approximator::Pass> pass_;
  std::vector<StridePath> paths_;
  std::vector<std::unique_ptr<Policy>> teachers_;
  std::vector<float> noise_;  ///< See StridePosition.

  // Per product, what the critic's two outputs are in, as run costs.
  std::vector<float> value_units_;
  std::vector<float> slope_units_;

  // By step and path, and then by choice or by product.
  std::vector<float> gradients_;  ///< In the estimates.
  std::vector<Decision> decisions_;
  /// Once a choice is drawn, its logits are the chances' logarithms.
  std::vector<float> estimates_;
  std::vector<float> chances_;
  /// The costs less their long-run means, in run costs; then the temporal differences.
  std::vector<float> excess_costs_;
  std::vector<float> excess_demands_;
  /// By path and product, the advantage that follows the step at hand.
  std::vector<float> advantages_;
};

}  // namespace selsp
