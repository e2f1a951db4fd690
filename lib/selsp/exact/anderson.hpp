#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace selsp {

/// Anderson acceleration of a sweep that takes values and a gain and changes the values. It finds
/// the mix of recent sweeps whose changes are least, and moves to the same mix of their results.
/// The history holds differences, for which single precision is enough.
class Anderson {
 public:
  static constexpr std::size_t bytes_per_state_and_depth = 2 * sizeof(float);

  struct Changes {
    double mean = 0;
    double root_mean_square = 0;
  };
  struct Mix {
    double gain = 0;
    double mean_change = 0;  ///< What a sweep is expected to add to the mixed values.
  };

  Anderson(std::size_t states, int depth);

  /// Takes in the changes of a sweep at `gain`, which started from the last mix.
  Changes observe(std::span<const float> changes, double gain);

  /// Moves the swept values to the mix, taking the share `step` of its expected change, and shifts
  /// them by that of the state `anchor` to keep them small.
  Mix mix(std::span<double> values, std::span<const float> changes, double step,
          std::size_t anchor);

  /// Forgets the sweeps before the last one observed.
  void restart() { filled_ = 0; }

 private:
  [[nodiscard]] int slot(int age) const { return (newest_ - age + depth_) % depth_; }
  [[nodiscard]] std::vector<double> weights() const;

  std::size_t states_;
  int depth_;
  int filled_ = 0;
  int newest_ = 0;
  bool pending_ = false;  ///< The newest slot waits for the next sweep to complete its differences.
  // Per slot, the differences between two successive sweeps.
  std::vector<std::vector<float>> change_steps_;
  std::vector<std::vector<float>> value_steps_;
  std::vector<double> gain_steps_;
  std::vector<double> mean_steps_;
  std::vector<double> gram_;
  std::vector<double> projections_;
  double last_gain_ = 0;
  double last_mean_ = 0;
};

}  // namespace selsp
