#pragma once

#include "selsp/exact/anderson.hpp"
#include "selsp/exact/period_model.hpp"
#include "selsp/exact/period_plan.hpp"
#include "selsp/exact/period_planner.hpp"
#include "selsp/exact/prices.hpp"
#include "selsp/exact/sparse_smdp.hpp"

namespace selsp {

/// Relative value iteration on a PeriodModel, with Anderson acceleration. Finding the best plans
/// takes many times longer than following given ones, so it is done only now and then (Puterman and
/// Shin 1978).
class PeriodIteration {
 public:
  /// The model must outlive this. `values` may be empty. `absolute_tolerance` is a width of the
  /// bounds that is narrow enough, however small the cost.
  PeriodIteration(const PeriodModel& model, Prices prices, std::vector<double> values,
                  IterationOptions options, double absolute_tolerance);

  CostBounds evaluate(const PeriodChoices& choices);
  /// `open_caps` are as for PeriodModel::meet_demand, and may be empty.
  CostBounds optimise(PeriodPlanner& planner, const std::vector<bool>& open_caps);

  /// What the present values certify of the optimum.
  CostBounds certify(PeriodPlanner& planner, const std::vector<bool>& open_caps);
  /// The plans that are best under the present values.
  PeriodPlans best_plans(PeriodPlanner& planner);

  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  /// The best under the values that `optimise` ended with.
  [[nodiscard]] const PeriodChoices& choices() const { return choices_; }

 private:
  [[nodiscard]] double wanted_width(const CostBounds& bounds) const;
  /// The least and greatest cost rate under `choices`, given that `closing_` is up to date.
  [[nodiscard]] CostBounds rates(const PeriodChoices& choices) const;
  /// Sweeps until the rates are within `width`, or for `most_sweeps`.
  CostBounds follow(const PeriodChoices& choices, const std::vector<bool>& open_caps,
                    const std::function<double(const CostBounds&)>& width, int most_sweeps);
  /// Counts a sweep.
  StopReason reason_to_stop();

  const PeriodModel& model_;
  Prices prices_;
  IterationOptions options_;
  double absolute_tolerance_;
  std::vector<double> values_;
  std::vector<double> closing_;
  std::vector<double> scratch_;
  std::vector<float> changes_;
  PeriodChoices choices_;
  Anderson anderson_;
  bool accelerating_ = true;
  double gain_ = 0;
  int sweeps_ = 0;
  double share_done_ = 0;
};

/// The memory that a PeriodIteration takes per state, with its choices.
inline constexpr double period_bytes_per_state = 130;

}  // namespace selsp
