#pragma once

#include "selsp/simulation/replication.hpp"
#include "selsp/simulation/sample.hpp"
#include "selsp/simulation/simulate.hpp"
#include "selsp/simulation/steady_state.hpp"

namespace selsp {

/// Finds how long one policy's replications must be, by trying and judging longer ones.
class RunPlanner {
 public:
  /// The arguments must outlive this.
  RunPlanner(const Plant& plant, const DemandSource& source, const SimulationOptions& options);

  [[nodiscard]] double tape_duration() const { return tape_duration_; }
  [[nodiscard]] const Window& window() const { return window_; }

  /// Takes the sample of the current window and completes its result, with a doubt if there is one.
  /// True if a longer window should be tried, which is then the current one.
  bool review(const Sample& sample, SimulationResult& result);

 private:
  [[nodiscard]] double length() const {
    return tape_duration_ * static_cast<double>(window_.length);
  }
  [[nodiscard]] double warm_up() const {
    return tape_duration_ * static_cast<double>(window_.warm_up);
  }
  [[nodiscard]] Window window_for(double least_length, double cycle) const;
  [[nodiscard]] bool affordable(const Window& window, const Sample& sample) const;
  [[nodiscard]] Doubt doubt_about(const SteadyStateCheck& check, const Window& next) const;

  const Plant& plant_;
  const DemandSource& source_;
  const SimulationOptions& options_;
  double first_length_;
  double tape_duration_;
  Window window_;
  int drifting_windows_ = 0;
  int windows_for_targets_ = 0;
  double memory_time_ = 0;
};

}  // namespace selsp
