#pragma once

#include <vector>

namespace selsp {

/// Watches the cost along a training's paths. Under a high load a worse policy lowers the stocks,
/// where the critic knows less and the policy gets worse still. Within some dozens of updates
/// nothing is left of it, so the training must go back.
struct CollapseGuard {
  /// Takes the cost per time unit in one update.
  void note(double cost_rate);
  [[nodiscard]] bool collapsed() const { return recent - best > margin(); }
  /// Whether this would be a state to come back to.
  [[nodiscard]] bool sound() const { return recent - best < margin() / 3; }
  /// After going back.
  void recover();

  // Running means of the cost's logarithm.
  double updates = 0;
  double recent = 0;
  double usual = 0;
  double best = 0;       ///< The lowest `usual`.
  double deviation = 0;  ///< Between one update and the next.
  double last = 0;
  /// A factor of the step size, which falls with each collapse.
  double caution = 1;

  // What to go back to.
  std::vector<float> weights;
  std::vector<double> cost_rates;

 private:
  [[nodiscard]] double margin() const;
};

}  // namespace selsp
