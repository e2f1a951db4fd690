#pragma once

#include "selsp/bound/lattice.hpp"
#include "selsp/bound/relaxation.hpp"

namespace selsp {

/// Time in stages of equal length, each with its demand at its end.
struct Stages {
  double duration = 1;
  Amount demand;
  /// False if a stage is one of the plant's own periods.
  bool lumped = false;
};

// The relaxations for demand that comes stage by stage. No setup or lot counts as longer than
// `longest_lead`.
std::unique_ptr<Relaxation> stage_lots(const LoneProduct& product, const StockLattice& lattice,
                                       const Stages& stages, double longest_lead);
std::unique_ptr<Relaxation> stage_runs(const LoneProduct& product, const StockLattice& lattice,
                                       const Stages& stages, double longest_lead);

/// What those two share. The first layer of values is for the start
/// of a stage without the setup.
class StageModel : public Relaxation {
 public:
  StageModel(const LoneProduct& product, const StockLattice& lattice, const Stages& stages);

  void set_costs(const LoneCosts& costs) override;

  [[nodiscard]] double most_gain() const override;

  [[nodiscard]] double sweep_work() const override;

 protected:
  /// The stages' ends that a time passes at least.
  [[nodiscard]] int ends_passed(double time) const {
    return static_cast<int>(std::min(1e6, time / stages_.duration * (1 - 1e-9)));
  }

  /// Of a wait for so many stages.
  [[nodiscard]] OrderCounts counts_for(int ends, bool random) const;

  /// Per node, for the stock that meets the stage's demand; `after` are the next stage's values.
  [[nodiscard]] NodeValues stage_values(std::span<const double> after, double extra,
                                        const ValueRange& range) const {
    return step_values(stage_cost_, extra, demand_, after, range);
  }

  [[nodiscard]] NodeValues wait_values(std::size_t index, std::span<const double> after,
                                       double extra, double gain, const ValueRange& range) const;

  /// Upward, since stocks only fall. Returns the values of making nothing, at `extra` a stage.
  NodeValues sweep_idle(std::span<double> values, const NodeValues& leave, double extra,
                        const ValueRange& range) const;

  Stages stages_;
  Spread demand_;
  Wait stage_;
  std::vector<Wait> waits_;

  LoneCosts costs_;
  NodeValues stage_cost_;
  std::vector<NodeValues> wait_costs_;
};

}  // namespace selsp
