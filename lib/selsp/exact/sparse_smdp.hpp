#pragma once

#include <cstddef>
#include <vector>

#include "selsp/core/progress.hpp"

namespace selsp {

/// What one action in one state brings about.
struct Transition {
  struct Successor {
    std::size_t state = 0;
    double probability = 0;
  };

  double cost = 0;
  double sojourn_time = 1;
  std::vector<Successor> successors;
};

/// Any finite semi-Markov decision process, stored explicitly: one sparse row per choice.
class SparseSmdp {
 public:
  struct Choice {
    std::size_t state = 0;
    int action = 0;  ///< The caller's label.
    double cost = 0;
    double sojourn_time = 0;
  };

  explicit SparseSmdp(std::size_t states);

  /// In any order. Throws InputError unless the sojourn time is positive, the cost is finite and
  /// the successors form a distribution.
  void add(std::size_t state, int action, Transition transition);

  [[nodiscard]] std::size_t states() const { return states_; }
  [[nodiscard]] const std::vector<Choice>& choices() const { return choices_; }
  // The transition matrix in compressed rows, one per choice.
  [[nodiscard]] const std::vector<int>& row_starts() const { return row_starts_; }
  [[nodiscard]] const std::vector<int>& successors() const { return successors_; }
  [[nodiscard]] const std::vector<double>& probabilities() const { return probabilities_; }

 private:
  std::size_t states_;
  std::vector<Choice> choices_;
  std::vector<int> row_starts_{0};
  std::vector<int> successors_;
  std::vector<double> probabilities_;
};

struct IterationOptions {
  /// Stop once upper - lower is at most this share of the cost.
  double tolerance = 1e-6;
  int max_sweeps = 100'000;
  ProgressCallback progress;
};

/// Bounds on the long-run cost per time unit. They hold whatever the stop reason.
struct CostBounds {
  double lower = 0;
  double upper = 0;
  int sweeps = 0;
  StopReason stop_reason = StopReason::finished;

  [[nodiscard]] double cost() const { return 0.5 * (lower + upper); }
  [[nodiscard]] bool converged() const { return stop_reason == StopReason::finished; }
};

struct SmdpSolution {
  CostBounds bounds;
  std::vector<int> actions;    ///< A policy that costs at most the upper bound.
  std::vector<double> values;  ///< Relative to state 0.
};

/// Plain relative value iteration (Schweitzer 1971). The bounds meet if the optimal cost is the
/// same from every state. Throws InputError if a state has no action.
SmdpSolution relative_value_iteration(const SparseSmdp& model,
                                      const IterationOptions& options = {});

}  // namespace selsp
