#pragma once

#include <vector>

#include "selsp/exact/kronecker.hpp"
#include "selsp/exact/markov_model.hpp"

namespace selsp {

/// A MarkovModel for whole arrays of values at once: one small matrix per product and step.
class FactoredModel {
 public:
  /// Cells per task in passes over an array.
  static constexpr std::size_t block_cells = 4096;

  /// Nearer a load of 1 a run no longer climbs surely.
  static constexpr double highest_climbing_load = 0.9;

  struct Step {
    std::vector<AxisMatrix> matrices;
    /// Under a random time: the same for each of its parts. The step is their mixture, and the
    /// matrices above only come near it.
    std::vector<std::vector<AxisMatrix>> part_matrices;
    SeparableSum cost;
    /// The same cost in two parts, for going along the axis of the step's product.
    std::vector<double> own_cost;
    SeparableSum others_cost;
    /// For a unit of a product with a high load: the other products' matrices over the time until
    /// its stock is one higher, own sales made up for. Else empty, as that time is about a unit's.
    std::vector<AxisMatrix> climb_matrices;
  };

  /// `model` must outlive this.
  FactoredModel(const MarkovModel& model, Prices prices);
  explicit FactoredModel(const MarkovModel& model) : FactoredModel(model, model.prices()) {}

  [[nodiscard]] const MarkovModel& model() const { return model_; }
  [[nodiscard]] const StockGrid& grid() const { return model_.grid(); }
  [[nodiscard]] const Step& step(int index) const { return steps_[index]; }
  [[nodiscard]] const Prices& prices() const { return prices_; }
  [[nodiscard]] double cost_of(const MarkovModel::Move& move) const {
    return prices_.setup_cost_weight * move.cost;
  }

  /// What one product's stock and shortages cost in a step that starts at that level.
  [[nodiscard]] double level_cost(const MarkovModel::Step& step, int product, int level) const;

  /// Per product and stock, the cost per time unit of an idle machine.
  [[nodiscard]] const std::vector<std::vector<double>>& idle_cost_rates() const {
    return idle_cost_rates_;
  }

  /// The share of a value by which rounding, and the mixtures for random times, may miss it.
  [[nodiscard]] double precision() const { return precision_; }

  /// Per cell: the step's cost, less `gain` times its duration, plus the expected value after it.
  /// Infinite where there is no room for its unit. `values` are those of all states.
  void step_values(int index, const double* values, double gain, double* out,
                   double* scratch) const;
  /// The same for idling, from the values of one setup's states.
  void idle_values(const double* values, double gain, double* out, double* scratch) const;

 private:
  [[nodiscard]] Step build_step(const MarkovModel::Step& step) const;

  const MarkovModel& model_;
  Prices prices_;
  std::vector<Step> steps_;
  std::vector<std::vector<double>> idle_cost_rates_;
  std::vector<AxisMatrix> order_matrices_;
  SeparableSum idle_cost_rate_;
  double precision_ = 1e-15;
};

}  // namespace selsp
