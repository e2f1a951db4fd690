#pragma once

#include <cstdint>
#include <functional>

#include "selsp/learning/expected_epochs.hpp"
#include "selsp/learning/piecewise_rows.hpp"
#include "selsp/learning/training_path.hpp"

namespace selsp {

/// Some steps of approximate value iteration along a path, and their running totals.
struct AviSteps {
  [[nodiscard]] bool done() const { return step >= end || time >= end_time; }
  [[nodiscard]] double harmonic_size() const {
    return size_numerator / (size_decay + static_cast<double>(step));
  }
  [[nodiscard]] double rounded(double change) const { return (change + rounder) - rounder; }

  /// Null: the costs count as they turn out.
  const ExpectedEpochs* expected = nullptr;
  double size_numerator = 0;  ///< 0 follows the greedy policy and learns nothing.
  double size_decay = 1;
  /// Adding and removing this rounds a change to a grid on which sums of weights are exact in any
  /// order.
  double rounder = 0;
  std::int64_t end = 0;
  double end_time = unlimited;

  std::int64_t step = 0;
  double cost = 0;
  double time = 0;
  double value = 0;  ///< The best in the state reached.
};

/// For any basis, by plain sums. `step_size`, if set, is given each step's number from 1.
AviSteps take_plain_steps(AviSteps steps, TrainingPath& path, const Plant& plant,
                          ValueFunction& function,
                          const std::function<double(std::int64_t)>& step_size);

/// The same to the last bit, by running sums.
AviSteps take_piecewise_steps(const AviSteps& steps, TrainingPath& path, PiecewiseRows& rows);

}  // namespace selsp
