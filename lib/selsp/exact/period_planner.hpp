#pragma once

#include "selsp/exact/period_graph.hpp"
#include "selsp/exact/period_model.hpp"

namespace selsp {

/// Finds the best plan for a period in every state at once, by dynamic programming over a
/// PeriodGraph.
class PeriodPlanner {
 public:
  /// Both must outlive this.
  PeriodPlanner(const PeriodModel& model, const PeriodGraph& graph)
      : model_(model), graph_(graph) {}

  /// `closing` are the values from PeriodModel::meet_demand. With `open_caps` as there, a unit may
  /// be made at a cap or at a backlog limit without moving the stock.
  void choose(std::span<const double> closing, const std::vector<bool>& open_caps,
              PeriodChoices& choices);
  [[nodiscard]] PeriodPlans best_plans(std::span<const double> closing);

  /// The memory that either takes per cell.
  static double bytes_per_cell(const PeriodGraph& graph) {
    return (sizeof(double) + sizeof(std::uint32_t)) * graph.most_in_use() +
           static_cast<double>(graph.nodes().size());
  }

 private:
  class Pass;
  /// Of one node, by cell.
  struct Layer {
    std::vector<double> values;
    std::vector<std::uint32_t> tags;
  };

  const PeriodModel& model_;
  const PeriodGraph& graph_;
  std::vector<Layer> spare_;  ///< Fresh memory would cost more than a pass over it.
};

}  // namespace selsp
