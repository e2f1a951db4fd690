#pragma once

#include <span>
#include <vector>

#include "selsp/exact/choice.hpp"
#include "selsp/exact/factored_model.hpp"
#include "selsp/exact/idle_sweep.hpp"

namespace selsp {

/// The two passes over all states that the solver alternates, and the arrays that they share.
class Sweeper {
 public:
  struct Certificate {
    double lower = 0;
    double upper = 0;
    double rounding = 0;  ///< The most that either end has been moved out to allow for it.
  };

  /// With a `policy` the passes evaluate it; without, they optimise. Both arguments must outlive
  /// this.
  Sweeper(const FactoredModel& model, std::span<const Action> policy);

  /// Updates the values in the order in which they depend on each other: idle states upward in
  /// stock, then each product's run downward along its own axis. One pass thereby carries values
  /// through whole runs, where a plain one carries them through one unit.
  ///
  /// A run goes up one level at a time, so whatever changed the level above will also change the
  /// levels below, whose values are still old. `anticipate` counts that in, which spares most
  /// passes on long runs and leaves the solution as it is.
  void improve(std::span<double> values, std::span<float> changes, double gain, bool anticipate);

  /// Roughly the time that such a pass spans, which turns the drift of the values into a correction
  /// of the gain. A poor guess only slows that down.
  [[nodiscard]] double time() const { return time_; }

  /// False if the policy under evaluation never comes to the state.
  [[nodiscard]] bool visits(std::size_t state) const {
    return policy_.empty() || policy_[state] != unvisited;
  }

  /// One plain pass. For any values, the least and the greatest cost rate over the states bound the
  /// long-run cost (Schweitzer 1971). Writes the greedy `actions`, unless that is empty.
  Certificate certify(std::span<const double> values, std::span<Action> actions);

 private:
  void refresh_steps(int product, const double* values, double gain);
  /// The best value of doing anything but `staying`: idling, or making the product set up.
  void find_leave_values(int setup, int staying, const double* all_values);
  void sweep_idle(int setup, double* values, float* changes, double gain);
  void sweep_run(int product, double* values, float* changes, double gain, bool anticipate);
  Certificate certify_setup(int setup, const double* values, std::span<Action> actions);

  const FactoredModel& model_;
  std::span<const Action> policy_;
  double time_;
  IdleSweep idle_sweep_;
  /// Per step, the value of starting it in each cell. Empty for steps that no setup leads to.
  std::vector<std::vector<double>> step_values_;
  /// The values of idling or, while idling is swept, of making.
  std::vector<double> idling_;
  std::vector<double> leave_;
  std::vector<double> scratch_;
  std::vector<double> slab_buffers_;
  /// Under random unit times: the value of making a unit, from the values before a run's sweep.
  std::vector<double> making_;
};

}  // namespace selsp
