#pragma once

#include <functional>
#include <memory>
#include <span>

namespace selsp {

/// Newton's method on the equation "a sweep changes nothing", each step solved by GMRES (Saad and
/// Schultz 1986) with sweeps as its products. On a piecewise-linear sweep that is policy iteration.
/// It needs a long history, and in return copes with what stalls Anderson
/// acceleration: long runs, loads near 1, and products of very different speeds.
class KrylovSolver {
 public:
  /// Whether a history of useful length fits in 300 MB.
  static bool fits(std::size_t states);

  /// Updates values at a gain.
  using Sweep = std::function<void(std::span<double>, double)>;

  /// `visited` is set if the sweeps evaluate a fixed policy, and tells the states that it comes to.
  KrylovSolver(std::size_t states, const std::function<bool(std::size_t)>& visited);
  KrylovSolver(const KrylovSolver&) = delete;
  KrylovSolver& operator=(const KrylovSolver&) = delete;
  ~KrylovSolver();

  /// Moves the values and the gain by one Newton step. `go_on` is called before each sweep, and the
  /// step is cut short if it says no.
  /// A sweep spans about `sweep_time`.
  void step(std::span<double> values, double& gain, const Sweep& sweep, double sweep_time,
            const std::function<bool()>& go_on);

 private:
  struct Workspace;

  bool linear_;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace selsp
