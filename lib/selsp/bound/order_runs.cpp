#include <utility>

#include "selsp/bound/order_model.hpp"

namespace selsp {
namespace {

/// A second set of layers is for a machine that has the setup.
class OrderRuns final : public OrderModel {
 public:
  OrderRuns(const LoneProduct& product, const StockLattice& lattice, double longest_lead)
      : OrderModel(product, lattice, longest_lead) {
    if (!product.plant().whole_units()) return;
    const MachineTime time{{product.time_for(1).parts[1]}};
    const OrderCounts counts = phases_.counts({time}, most_counted(size_, lattice))[0];
    OrderCounts several = counts;
    several.chances[0] += std::exchange(several.chances[1], 0);
    std::vector<Wait> waits =
        waits_for({counts, several}, size_, lattice, lattice.exact ? 2 * lattice.size : 200);
    several_share_ = waits[1].order_chance / waits[0].order_chance;
    several_orders_ = std::move(waits[1].demand);
    unit_ = std::move(waits[0]);
  }

  [[nodiscard]] std::size_t states() const override {
    return std::size_t{2} * phases_.size() * lattice().size;
  }

  void set_costs(const LoneCosts& costs) override {
    OrderModel::set_costs(costs);
    making_rates_ = idle_rates_;
    if (!unit_) return;
    making_rates_[0] = cost_of(*unit_, costs);
    for (double& rate : making_rates_[0]) rate /= product().figures().unit_time;
  }

  [[nodiscard]] double most_gain() const override {
    return std::min({OrderModel::most_gain(),
                     unit_ && lattice().open_floor ? making_rates_[0][0] : unlimited,
                     lattice().open_top ? below_top_rate * making_rates_[0].back() : unlimited});
  }

  void sweep(std::span<double> values, double gain, bool anticipate) const override {
    const ValueRange range = range_of(values);
    const std::span<double> set_up = on_layers(values);
    const double pausing_rate = costs_.machine.time - gain;
    const PhaseValues making =
        instant_ || product().may_pause() ? making_values(values, gain, range) : PhaseValues();

    PhaseValues leave(phases_.size(), ceiling());
    each_entry(set_up, gain, range, [&](int phase, const NodeValues& offer, double /*duration*/) {
      lower_to(leave[phase], offer);
    });
    // By the steps that follow, and not by the values with the setup, which would hold each other
    // down.
    if (instant_) lower_each(leave, making, costs_.setup);
    if (instant_ && product().may_pause())
      lower_each(leave, idle_values(set_up, pausing_rate, range), costs_.setup);
    const double old_top = off(values, 0).back();
    sweep_idle(values, leave, -gain, range);
    std::vector<double> top_guess = making_top(set_up, gain, range);
    for (double& guess : top_guess) guess += std::min(0.0, off(values, 0).back() - old_top);

    for (int phase = 0; phase < phases_.size(); ++phase)
      std::ranges::copy(off(values, phase), leave[phase].begin());
    if (product().may_pause()) {
      PhaseValues not_pausing = leave;
      lower_each(not_pausing, making, 0);
      lower_each(leave, sweep_idle(set_up, not_pausing, pausing_rate, range), 0);
    }
    sweep_making(set_up, leave, top_guess, gain, anticipate, range);
  }

  [[nodiscard]] double least_rate(std::span<double> values, double gain) const override {
    for (int phase = 0; phase < phases_.size(); ++phase) {
      lower_to(off(values, phase), ceiling());
      lower_to(on(values, phase), off(values, phase));
      if (instant_) lower_to(off(values, phase), on(values, phase), costs_.setup);
    }
    const ValueRange range = range_of(values);
    const std::span<double> set_up = on_layers(values);
    double least = least_excess_without_setup(values, set_up, gain, range);

    const PhaseValues making = making_values(values, gain, range);
    const PhaseValues pausing = idle_values(set_up, costs_.machine.time - gain, range);
    // At an open end a flow changes nothing: it is a pause that costs nothing.
    const PhaseValues at_ends = idle_values(set_up, -gain, range);
    for (int phase = 0; phase < phases_.size(); ++phase) {
      const std::span<const double> here = on(values, phase);
      const double rate = phases_[phase].rate;
      least = std::min(least, shortfall(here.first(lattice().top()), making[phase]) *
                                  (climb_rate() + event_rate(phase)));
      if (product().may_pause()) least = std::min(least, shortfall(here, pausing[phase]) * rate);
      if (lattice().open_floor && !unit_)
        least = std::min(least, (at_ends[phase][0] - here[0]) * rate);
      if (lattice().open_top && !unit_)
        least = std::min(least, (at_ends[phase].back() - here.back()) * rate);
    }
    if (lattice().open_top && unit_) {
      const double after = after_events(set_up, range)[0].back();
      least = std::min(
          least, making_rates_[0].back() - gain + event_rate(0) * (after - on(values, 0).back()));
    }
    return gain + least;
  }

 private:
  static void lower_each(PhaseValues& values, const PhaseValues& offers, double cost) {
    for (std::size_t phase = 0; phase < values.size(); ++phase)
      lower_to(values[phase], offers[phase], cost);
  }

  [[nodiscard]] std::span<double> off(std::span<double> values, int phase) const {
    return layer(values, phase);
  }
  [[nodiscard]] std::span<double> on(std::span<double> values, int phase) const {
    return layer(values, phases_.size() + phase);
  }
  [[nodiscard]] std::span<double> on_layers(std::span<double> values) const {
    return values.subspan(values.size() / 2);
  }

  // Making, per time unit: steps of the lattice climbed, and events that move the stock or the
  // phase.
  [[nodiscard]] double climb_rate() const {
    return (unit_ ? unit_->quiet_chances[0] : 1) / (product().figures().unit_time * lattice().step);
  }
  [[nodiscard]] double event_rate(int phase) const {
    return unit_ ? unit_->order_chance / product().figures().unit_time : phases_[phase].rate;
  }

  /// Per node, the best that one more whole unit can lead to.
  [[nodiscard]] NodeValues after_unit(std::span<const double> values) const {
    return LotSizes{lattice().exact ? 1 : 0, 1}.arrivals(lattice(), layer(values, 0));
  }

  /// The same as `after_phases` for the events while making.
  [[nodiscard]] PhaseValues after_events(std::span<const double> values,
                                         const ValueRange& range) const {
    if (!unit_) return after_phases(values, range);
    const NodeValues made = after_unit(values);
    NodeValues after = expect(order_, lattice(), made, range);
    const NodeValues after_several = expect(several_orders_, lattice(), made, range);
    for (int node = 0; node < lattice().size; ++node)
      after[node] += several_share_ * (after_several[node] - after[node]);
    return {std::move(after)};
  }

  /// The highest value of a node at which making pays its way all over the step above it. That is
  /// so if it is at both ends.
  [[nodiscard]] double making_value(int phase, int node, double above, double after_here,
                                    double after_above, double gain) const {
    const double climb = climb_rate();
    const double events = event_rate(phase);
    const NodeValues& rates = making_rates_[phase];
    const double by_lower_end =
        (climb * above + events * after_here + rates[node] - gain) / (climb + events);
    if (lattice().exact) return by_lower_end;
    return std::min(by_lower_end,
                    above + (events * (after_above - above) + rates[node + 1] - gain) / climb);
  }

  [[nodiscard]] PhaseValues making_values(std::span<double> values, double gain,
                                          const ValueRange& range) const {
    PhaseValues making = after_events(on_layers(values), range);
    const std::vector<double> at_top = making_top(on_layers(values), gain, range);
    for (int phase = 0; phase < phases_.size(); ++phase) {
      NodeValues& after = making[phase];
      for (int node = 0; node < lattice().top(); ++node)
        after[node] = making_value(phase, node, on(values, phase)[node + 1], after[node],
                                   after[node + 1], gain);
      after.back() = at_top[phase];
    }
    return making;
  }

  [[nodiscard]] std::vector<double> making_top(std::span<const double> values, double gain,
                                               const ValueRange& range) const {
    if (!lattice().open_top) return std::vector(phases_.size(), unlimited);
    if (!unit_) return idle_top(without_climb_to_top(fresh_values(values)), -gain, range);
    const double cost = (making_rates_[0].back() - gain) / event_rate(0);
    const NodeValues made = without_climb_to_top(after_unit(values));
    return {top_value({{&order_, 1 - several_share_}, {&several_orders_, several_share_}}, cost,
                      made, range)};
  }

  /// Downward, since the stock climbs. What orders lead to is old, and is expected to change as the
  /// node above just has.
  void sweep_making(std::span<double> values, const PhaseValues& leave,
                    const std::vector<double>& top_guess, double gain, bool anticipate,
                    const ValueRange& range) const {
    const PhaseValues after = after_events(values, range);
    const int top = lattice().top();
    double change = -fresh_value(values, top);
    set_top(values, leave, top_guess);
    change += fresh_value(values, top);

    for (int node = top - 1; node >= 0; --node) {
      const double old = fresh_value(values, node);
      for (int phase = 0; phase < phases_.size(); ++phase) {
        const std::span<double> here = layer(values, phase);
        const auto after_event = [&](int at) {
          return phases_[phase].last ? after[phase][at] + (anticipate ? change : 0)
                                     : layer(values, phase - 1)[at];
        };
        here[node] = std::min(leave[phase][node],
                              making_value(phase, node, here[node + 1], after_event(node),
                                           after_event(node + 1), gain));
      }
      change = fresh_value(values, node) - old;
    }
    if (lattice().open_floor) settle_floor(values, -gain);
    set_top(values, leave, making_top(values, gain, range));
  }

  std::optional<Wait> unit_;  ///< Making one, if units are whole.
  // If orders come meanwhile, it is mostly one, which needs less leeway for rounding than a sum.
  Spread several_orders_;
  double several_share_ = 0;
  PhaseValues making_rates_;
};

}  // namespace

std::unique_ptr<Relaxation> order_runs(const LoneProduct& product, const StockLattice& lattice,
                                       double longest_lead) {
  return std::make_unique<OrderRuns>(product, lattice, longest_lead);
}

}  // namespace selsp
