#pragma once

#include <vector>

#include "selsp/exact/markov_model.hpp"
#include "selsp/policy/tally.hpp"

namespace selsp {

/// A long-run rate at some prices, given its scale and a tolerance.
using RateMeasure = std::function<CostBounds(const Prices&, double, double)>;

/// What happens in one time unit, by measuring one thing at a time.
Tally measured_tally(const Plant& plant, double tolerance, const RateMeasure& measure);

/// Measures long-run rates under one policy, and remembers if any measurement was stopped.
class Meter {
 public:
  /// `recurrent` flags one of the policy's closed classes. The model must outlive the meter.
  Meter(const MarkovModel& model, std::vector<Action> policy, const std::vector<bool>& recurrent,
        IterationOptions options);

  /// `scale` is a size of the rate, below which its digits stop mattering.
  CostBounds measure(Prices prices, double scale, double tolerance);
  /// Over one time unit.
  Tally tally();

  /// The model's backlog limits, deeper for each product whose overflow costs more than its share
  /// of the tolerance times `cost`.
  std::vector<int> needed_backlogs(double cost);

  /// Of all products, per time unit, as `needed_backlogs` found it.
  [[nodiscard]] double overflow_cost() const { return overflow_cost_; }
  [[nodiscard]] StopReason stop_reason() const { return stop_reason_; }

 private:
  const MarkovModel& model_;
  std::vector<Action> policy_;
  IterationOptions options_;
  double overflow_cost_ = 0;
  StopReason stop_reason_ = StopReason::finished;
};

}  // namespace selsp
