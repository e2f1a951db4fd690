#pragma once

#include "selsp/bound/lattice.hpp"
#include "selsp/bound/lot_sizes.hpp"
#include "selsp/bound/order_phases.hpp"
#include "selsp/bound/relaxation.hpp"

namespace selsp {

// The relaxations that follow demand order by order, in continuous time. No setup or lot counts as
// longer than `longest_lead`.
std::unique_ptr<Relaxation> order_lots(const LoneProduct& product, const StockLattice& lattice,
                                       double longest_lead);
std::unique_ptr<Relaxation> order_runs(const LoneProduct& product, const StockLattice& lattice,
                                       double longest_lead);

/// They fit compound Poisson demand, and renewal demand whose gaps have few phases unless a flow
/// has a random pace.
bool fits_order_model(const LoneProduct& product);

/// What those two share. The values start with a layer for each phase of the gap between orders,
/// for a machine without the setup. Functions that take `values` read the first such layers.
class OrderModel : public Relaxation {
 public:
  OrderModel(const LoneProduct& product, const StockLattice& lattice, double longest_lead);

  void set_costs(const LoneCosts& costs) override;
  [[nodiscard]] double most_gain() const override;
  [[nodiscard]] double sweep_work() const override;
  [[nodiscard]] double start_value(std::span<const double> values, int node,
                                   bool set_up) const override;

 protected:
  using PhaseValues = std::vector<NodeValues>;

  /// Just after an order, before the next gap's first phase is drawn.
  [[nodiscard]] double fresh_value(std::span<const double> values, int node) const {
    double value = 0;
    for (int phase = std::max(0, phases_.size() - 2); phase < phases_.size(); ++phase)
      value += phases_[phase].start_chance * layer(values, phase)[node];
    return value;
  }
  [[nodiscard]] NodeValues fresh_values(std::span<const double> values) const;
  /// Per phase, the expected value once it has ended.
  [[nodiscard]] PhaseValues after_phases(std::span<const double> values,
                                         const ValueRange& range) const;
  /// Of waiting for that, at `extra_rate` beyond the cost of the stock.
  [[nodiscard]] PhaseValues idle_values(std::span<const double> values, double extra_rate,
                                        const ValueRange& range) const;

  /// Calls `visit(phase, values, duration)` for each setup or class of lots that takes time.
  /// `after` are the values at its end.
  void each_entry(std::span<const double> after, double gain, const ValueRange& range,
                  const std::function<void(int, const NodeValues&, double)>& visit) const;
  /// The least by which the rates of idling and of those entries are above the gain, or 0.
  [[nodiscard]] double least_excess_without_setup(std::span<const double> values,
                                                  std::span<const double> after_entry, double gain,
                                                  const ValueRange& range) const;

  /// Per phase, the highest value that idling allows an open top.
  [[nodiscard]] std::vector<double> idle_top(const NodeValues& fresh, double extra_rate,
                                             const ValueRange& range) const;
  void set_top(std::span<double> values, const PhaseValues& leave,
               const std::vector<double>& staying) const;
  /// At the floor orders lead nowhere. Waiting there for ever costs at least the gain, so the
  /// values are only lowered to what waiting for a while allows.
  void settle_floor(std::span<double> values, double extra_rate) const;
  /// Upward, since stocks only fall. Returns the values of idling.
  PhaseValues sweep_idle(std::span<double> values, const PhaseValues& leave, double extra_rate,
                         const ValueRange& range) const;

  OrderPhases phases_;
  Amount size_;
  Spread order_;
  /// Whether the setup, or the first class of lots, counts as taking no time.
  bool instant_ = false;
  std::vector<LotSizes> lot_sizes_;
  LoneCosts costs_;
  PhaseValues idle_rates_;

 private:
  void add_entries(double longest_lead);

  bool lots_;
  NodeValues short_units_;  ///< Of one order.
  /// For the setup or each class of lots that takes time, one for each phase at its start.
  std::vector<Wait> waits_;
  std::vector<NodeValues> wait_costs_;
};

}  // namespace selsp
