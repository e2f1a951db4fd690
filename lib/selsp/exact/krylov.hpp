#pragma once

#include <memory>

#include "selsp/exact/ordered_sweep.hpp"

namespace selsp {

/// Newton's method on the equation "a sweep changes nothing", each step solved by GMRES (Saad and
/// Schultz 1986) with sweeps as its products. On a piecewise-linear sweep that is policy iteration.
/// It needs a long history, and in return copes with what stalls Anderson
/// acceleration: long runs, loads near 1, and products of very different speeds.
class KrylovSolver {
 public:
  /// Whether a history of useful length fits in 300 MB.
  static bool fits(std::size_t states);

  /// `linear` promises that the sweeps evaluate a fixed policy. The sweeper must outlive this.
  KrylovSolver(Sweeper& sweeper, std::size_t states, bool linear);
  KrylovSolver(const KrylovSolver&) = delete;
  KrylovSolver& operator=(const KrylovSolver&) = delete;
  ~KrylovSolver();

  /// Moves the values and the gain by one Newton step. `go_on` is called before each sweep, and the
  /// step is cut short if it says no.
  void step(std::span<double> values, double& gain, bool anticipate,
            const std::function<bool()>& go_on);

 private:
  struct Workspace;

  Sweeper& sweeper_;
  bool linear_;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace selsp
