#pragma once

#include "selsp/exact/kronecker.hpp"
#include "selsp/exact/period_plan.hpp"
#include "selsp/exact/prices.hpp"
#include "selsp/exact/stock_grid.hpp"

namespace selsp {

/// What a period's plan comes to in each state: the state in which it meets the demand, and its
/// cost.
struct PeriodChoices {
  std::vector<std::uint32_t> targets;
  std::vector<double> costs;
};

/// The Markov decision process of a plant under Timing::periods with discrete demand, within stock
/// limits. Its states are the grid's, or only those of the idle machine if no setup is kept.
///
/// Units are charged as they are demanded, and refunded if lost. That leaves the long-run cost as
/// it is, and takes their worth out of the values.
class PeriodModel {
 public:
  /// The plant must outlive the model.
  PeriodModel(const Plant& plant, StockLimits limits);

  [[nodiscard]] const Plant& plant() const { return plant_; }
  [[nodiscard]] const StockGrid& grid() const { return grid_; }
  [[nodiscard]] bool keeps_setup() const { return plant_.spec().idle_keeps_setup; }
  [[nodiscard]] std::size_t states() const {
    return keeps_setup() ? grid_.states() : grid_.cells();
  }
  /// The first state in which a period ends whose last setup is this one.
  [[nodiscard]] std::size_t first_state(int setup) const {
    return keeps_setup() ? grid_.state(setup, 0) : 0;
  }

  /// Per state once the making is over: the cost of the period, and the expected value after it.
  /// Where `open_caps` is set, a product's cap stands for all higher stocks, and gets their least.
  void meet_demand(const Prices& prices, const std::vector<bool>& open_caps,
                   std::span<const double> values, std::span<double> out,
                   std::span<double> scratch) const;

  [[nodiscard]] PeriodChoices choices_of(const PeriodPlans& plans, const Prices& prices) const;

 private:
  [[nodiscard]] Usage usage(int product, int level) const;
  void open_cap(int product, const double* in, double* out) const;

  const Plant& plant_;
  StockGrid grid_;
  std::vector<Depletion> depletions_;
  std::vector<AxisMatrix> matrices_;
};

}  // namespace selsp
