#include "selsp/bound/order_model.hpp"

#include <numeric>
#include <utility>

#include "selsp/bound/lot_sizes.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// Arrays by the phase of the gap between orders.
using PhaseValues = std::vector<NodeValues>;

/// The values have a layer for each phase without the setup, and then, unless lots are made, with
/// it.
class OrderModel final : public Relaxation {
 public:
  OrderModel(const LoneProduct& product, const StockLattice& lattice, double longest_lead)
      : Relaxation(product, lattice),
        phases_(order_rate(product.figures(), product.plant().spec().demand),
                product.figures().interarrival_cv),
        lots_(product.plant().lots()),
        size_(Amount::one_order(product.plant(), product.index())),
        order_(Spread::of(size_, lattice)),
        short_units_(excess_at_nodes(size_, lattice, 0)) {
    if (lattice.open_top) short_units_.back() = 0;
    add_entries(longest_lead);
    if (!lots_ && product.plant().whole_units()) add_unit();
  }

  [[nodiscard]] std::size_t states() const override {
    return std::size_t{lots_ ? 1U : 2U} * phases_.size() * lattice().size;
  }

  void set_costs(const LoneCosts& costs) override {
    costs_ = costs;
    const Product& figures = product().figures();
    idle_rates_.assign(phases_.size(), NodeValues(lattice().size));
    for (int phase = 0; phase < phases_.size(); ++phase) {
      const double shortage_cost = phases_[phase].last ? phases_[phase].rate * costs.short_unit : 0;
      for (int node = 0; node < lattice().size; ++node) {
        const double stock = lattice().stock(node);
        idle_rates_[phase][node] = std::max(figures.holding_cost * stock, -costs.backlog * stock) +
                                   shortage_cost * short_units_[node];
      }
    }
    wait_costs_.clear();
    for (const Wait& wait : waits_) wait_costs_.push_back(cost_of(wait, costs));
    making_rates_ = idle_rates_;
    if (!unit_) return;
    making_rates_[0] = cost_of(unit_->wait, costs);
    for (double& rate : making_rates_[0]) rate /= figures.unit_time;
  }

  [[nodiscard]] double most_gain() const override {
    const Product& figures = product().figures();
    double most = -costs_.backlog * lattice().stock(0) +
                  costs_.short_unit * short_units_[0] * figures.demand_mean / size_.mean();
    if (unit_ && lattice().open_floor) most = std::min(most, making_rates_[0][0]);
    if (lattice().open_top) most = std::min(most, (1 - 1e-6) * making_rates_[0].back());
    return most;
  }

  void sweep(std::span<double> values, double gain) const override {
    const ValueRange range = range_of(values);
    const PhaseValues making = lots_ || !(instant_ || product().may_pause())
                                   ? PhaseValues()
                                   : making_values(values, gain, range);
    PhaseValues leave(phases_.size(), ceiling());
    each_entry(values, gain, range, [&](int phase, const NodeValues& offer, double /*duration*/) {
      lower_to(leave[phase], offer);
    });
    if (instant_) offer_instant_entries(values, making, gain, range, leave);

    std::vector<double> top_lead(phases_.size());  // of the top with the setup over that without
    for (int phase = 0; phase < phases_.size() && !lots_; ++phase)
      top_lead[phase] = on(values, phase).back() - off(values, phase).back();
    sweep_idle(values, leave, -gain, range);
    if (lots_) return;

    for (int phase = 0; phase < phases_.size(); ++phase)
      std::ranges::copy(off(values, phase), leave[phase].begin());
    if (product().may_pause()) {
      PhaseValues not_pausing = leave;
      for (int phase = 0; phase < phases_.size(); ++phase)
        lower_to(not_pausing[phase], making[phase]);
      const PhaseValues pausing =
          sweep_idle(on_layers(values), not_pausing, costs_.machine.time - gain, range);
      for (int phase = 0; phase < phases_.size(); ++phase) lower_to(leave[phase], pausing[phase]);
    }
    sweep_making(on_layers(values), leave, top_lead, gain, range);
  }

  [[nodiscard]] double least_rate(std::span<double> values, double gain) const override {
    close(values);
    const ValueRange range = range_of(values);
    double least = 0;
    const auto check = [&](std::span<const double> here, std::span<const double> offer,
                           double duration) {
      least = std::min(least, shortfall(here, offer) / duration);
    };
    each_entry(values, gain, range, [&](int phase, const NodeValues& offer, double duration) {
      check(off(values, phase), offer, duration);
    });
    const PhaseValues idling = idle_values(values, -gain, range);
    for (int phase = 0; phase < phases_.size(); ++phase)
      check(off(values, phase), idling[phase], 1 / phases_[phase].rate);
    if (lots_) return gain + least;

    const PhaseValues making = making_values(values, gain, range);
    const PhaseValues pausing = idle_values(on_layers(values), costs_.machine.time - gain, range);
    // At an open end, making changes nothing: it is a pause that costs nothing.
    const PhaseValues at_ends = idle_values(on_layers(values), -gain, range);
    for (int phase = 0; phase < phases_.size(); ++phase) {
      const std::span<const double> here = on(values, phase);
      const double gap = 1 / phases_[phase].rate;
      check(here, making[phase], 1 / (climb_rate() + event_rate(phase)));
      if (product().may_pause()) check(here, pausing[phase], gap);
      if (lattice().open_floor && !unit_)
        least = std::min(least, (at_ends[phase][0] - here[0]) / gap);
      if (lattice().open_top && !unit_)
        least = std::min(least, (at_ends[phase].back() - here.back()) / gap);
    }
    if (lattice().open_top && unit_) {
      const double after = after_events(on_layers(values), range)[0].back();
      least = std::min(
          least, making_rates_[0].back() - gain + event_rate(0) * (after - on(values, 0).back()));
    }
    return gain + least;
  }

  [[nodiscard]] double start_value(std::span<const double> values, int node,
                                   bool set_up) const override {
    double least = unlimited;
    for (int phase = 0; phase < phases_.size(); ++phase)
      least = std::min(least, layer(values, phase + (set_up && !lots_ ? phases_.size() : 0))[node]);
    return least;
  }

 private:
  /// Making one whole unit.
  struct Unit {
    Wait wait;
    double quiet_chance = 0;  ///< That no order comes meanwhile.
    double order_chance = 0;
    Spread demand;  ///< If one does.
  };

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
    return (unit_ ? unit_->quiet_chance : 1) / (product().figures().unit_time * lattice().step);
  }
  [[nodiscard]] double event_rate(int phase) const {
    return unit_ ? unit_->order_chance / product().figures().unit_time : phases_[phase].rate;
  }

  void add_entries(double longest_lead) {
    const Product& figures = product().figures();
    const double instant = 1e-4 * lattice().size * lattice().step / figures.demand_mean;
    std::vector<int> least_sizes;
    std::vector<MachineTime> times;
    std::vector<double> doubts;
    for (int size = lots_ && lattice().exact ? 1 : 0;; size = next_lot_size(size, lattice())) {
      MachineTime time = product().time_for(size * lattice().step);
      const double reach = time.mean() + (time.parts[0].variance + time.parts[1].variance) /
                                             std::max(instant, time.mean());
      const bool too_long = reach > longest_lead;
      if (too_long && !least_sizes.empty()) break;
      const bool fixed = too_long || product().plant().spec().horizon;
      const double doubt = fixed && time.random() ? MachineTime::short_time_chance : 0;
      if (fixed) time = {{{{std::min(time.sure_minimum(), longest_lead)}}}};
      instant_ |= time.mean() < instant;
      if (time.mean() >= instant || least_sizes.empty()) least_sizes.push_back(size);
      if (time.mean() >= instant) {
        times.push_back(time);
        doubts.insert(doubts.end(), phases_.size(), doubt);
      }
      if (!lots_ || size >= lattice().size) break;
    }
    if (lots_) lot_sizes_ = lot_sizes_from(least_sizes, lattice());
    std::vector<OrderCounts> counts = phases_.counts(times, most_counted(size_, lattice()));
    for (std::size_t i = 0; i < counts.size(); ++i) counts[i].doubt = doubts[i];
    waits_ = waits_for(counts, size_, lattice(), !lots_ ? 512 : phases_.size() > 2 ? 64 : 160);
  }

  void add_unit() {
    const OrderCounts counts =
        phases_.counts({{{product().time_for(1).parts[1]}}}, most_counted(size_, lattice()))[0];
    OrderCounts if_ordered = counts;
    const double quiet_chance = std::exchange(if_ordered.chances[0], 0);
    const double order_chance = quiet_chance < 0.5 ? 1 - quiet_chance
                                                   : std::accumulate(if_ordered.chances.begin(),
                                                                     if_ordered.chances.end(), 0.0);
    for (double& chance : if_ordered.chances) chance /= order_chance;
    std::vector<Wait> waits = waits_for({counts, if_ordered}, size_, lattice(), lattice().size);
    unit_ = {std::move(waits[0]), quiet_chance, order_chance, std::move(waits[1].demand)};
  }

  /// Over the phases of the layers that `values` starts with.
  [[nodiscard]] NodeValues least_over_phases(std::span<const double> values) const {
    NodeValues least(lattice().size, unlimited);
    for (int phase = 0; phase < phases_.size(); ++phase) lower_to(least, layer(values, phase));
    return least;
  }

  /// Just after an order, before the next gap's first phase is drawn.
  [[nodiscard]] double fresh_value(std::span<const double> values, int node) const {
    double value = 0;
    for (int phase = std::max(0, phases_.size() - 2); phase < phases_.size(); ++phase)
      value += phases_[phase].start_chance * layer(values, phase)[node];
    return value;
  }

  [[nodiscard]] NodeValues fresh_values(std::span<const double> values) const {
    NodeValues fresh(lattice().size);
    for (int node = 0; node < lattice().size; ++node) fresh[node] = fresh_value(values, node);
    return fresh;
  }

  /// Per phase, the expected value once it has ended.
  [[nodiscard]] PhaseValues after_phases(std::span<const double> values,
                                         const ValueRange& range) const {
    PhaseValues after(phases_.size(), expect(order_, lattice(), fresh_values(values), range));
    for (int phase = 0; phase < phases_.size(); ++phase) {
      if (!phases_[phase].last) std::ranges::copy(layer(values, phase - 1), after[phase].begin());
    }
    return after;
  }

  /// Per node, the best that one more whole unit can lead to.
  [[nodiscard]] NodeValues after_unit(std::span<const double> values) const {
    return LotSizes{lattice().exact ? 1 : 0, 1}.arrivals(lattice(), layer(values, 0));
  }

  /// The same as `after_phases` for the events while making.
  [[nodiscard]] PhaseValues after_events(std::span<const double> values,
                                         const ValueRange& range) const {
    return unit_ ? PhaseValues{expect(unit_->demand, lattice(), after_unit(values), range)}
                 : after_phases(values, range);
  }

  [[nodiscard]] PhaseValues idle_values(std::span<const double> values, double extra_rate,
                                        const ValueRange& range) const {
    PhaseValues idling = after_phases(values, range);
    for (int phase = 0; phase < phases_.size(); ++phase) {
      for (int node = 0; node < lattice().size; ++node)
        idling[phase][node] += (idle_rates_[phase][node] + extra_rate) / phases_[phase].rate;
    }
    return idling;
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
    for (int phase = 0; phase < phases_.size(); ++phase) {
      NodeValues& after = making[phase];
      for (int node = 0; node < lattice().top(); ++node)
        after[node] = making_value(phase, node, on(values, phase)[node + 1], after[node],
                                   after[node + 1], gain);
      after.back() = unlimited;
    }
    return making;
  }

  /// Calls `visit(phase, values, duration)` for each setup or class of lots that takes time.
  template <class Visit>
  void each_entry(std::span<double> values, double gain, const ValueRange& range,
                  Visit visit) const {
    const NodeValues after = least_over_phases(lots_ ? values : on_layers(values));
    for (std::size_t first = 0; first < waits_.size(); first += phases_.size()) {
      const LotSizes* sizes =
          lots_ ? &lot_sizes_[first / phases_.size() + (instant_ ? 1 : 0)] : nullptr;
      const NodeValues arrivals = lots_ ? sizes->arrivals(lattice(), after) : after;
      for (int phase = 0; phase < phases_.size(); ++phase) {
        const Wait& wait = waits_[first + phase];
        NodeValues offer =
            step_values(wait_costs_[first + phase], costs_.setup - gain * wait.duration,
                        wait.demand, arrivals, range);
        if (lots_) sizes->bar_where_too_large(lattice(), offer);
        visit(phase, offer, wait.duration);
      }
    }
  }

  // By the steps that follow, and not by the values that they have, which could hold each other
  // down.
  void offer_instant_entries(std::span<double> values, const PhaseValues& making, double gain,
                             const ValueRange& range, PhaseValues& leave) const {
    const PhaseValues pausing =
        product().may_pause() ? idle_values(on_layers(values), costs_.machine.time - gain, range)
                              : PhaseValues();
    for (int phase = 0; phase < phases_.size(); ++phase) {
      if (lots_) {
        lot_sizes_[0].allow_at_once(lattice(), off(values, phase), costs_.setup);
        NodeValues arrivals =
            window_minima(off(values, phase), 1, std::max(1, lot_sizes_[0].most), lattice().size);
        arrivals.back() = unlimited;
        lower_to(leave[phase], arrivals, costs_.setup);
      } else {
        lower_to(leave[phase], making[phase], costs_.setup);
        if (!pausing.empty()) lower_to(leave[phase], pausing[phase], costs_.setup);
        if (lattice().open_top)
          leave[phase].back() = std::min(leave[phase].back(),
                                         costs_.setup + making_top(on_layers(values), gain, range));
      }
    }
  }

  void close(std::span<double> values) const {
    for (int phase = 0; phase < phases_.size(); ++phase) {
      lower_to(off(values, phase), ceiling());
      if (lots_ && instant_)
        lot_sizes_[0].allow_at_once(lattice(), off(values, phase), costs_.setup);
      if (lots_) continue;
      lower_to(on(values, phase), off(values, phase));
      if (instant_) lower_to(off(values, phase), on(values, phase), costs_.setup);
    }
  }

  /// One value for all phases at an open top.
  [[nodiscard]] double idle_top(std::span<const double> values, double extra_rate,
                                const ValueRange& range) const {
    const double rate =
        product().figures().holding_cost * lattice().stock(lattice().top()) + extra_rate;
    return top_value(order_, rate / phases_.highest_rate(), fresh_values(values), range);
  }

  [[nodiscard]] double making_top(std::span<const double> values, double gain,
                                  const ValueRange& range) const {
    if (!unit_) return idle_top(values, -gain, range);
    NodeValues after = after_unit(values);
    after[after.size() - 2] = lattice().exact ? unlimited : values[after.size() - 2];
    return top_value(unit_->demand, (making_rates_[0].back() - gain) / event_rate(0), after, range);
  }

  /// At the floor orders lead nowhere. Waiting there for ever costs at least the gain, so the
  /// values are the highest that waiting for a while allows.
  void settle_floor(std::span<double> values, double extra_rate) const {
    constexpr int rounds = 50;
    for (int round = 0; round < rounds && phases_.size() > 1; ++round) {
      const double fresh = fresh_value(values, 0);
      for (int phase = 0; phase < phases_.size(); ++phase) {
        const double after = phases_[phase].last ? fresh : layer(values, phase - 1)[0];
        double& value = layer(values, phase)[0];
        value = std::min(value, (idle_rates_[phase][0] + extra_rate) / phases_[phase].rate + after);
      }
    }
  }

  void set_open_top(std::span<double> values, const PhaseValues& leave, double staying) const {
    for (const NodeValues& leaving : leave) staying = std::min(staying, leaving.back());
    for (int phase = 0; phase < phases_.size(); ++phase) layer(values, phase).back() = staying;
  }

  /// Upward, since stocks only fall. Returns the values of idling.
  PhaseValues sweep_idle(std::span<double> values, const PhaseValues& leave, double extra_rate,
                         const ValueRange& range) const {
    PhaseValues idling(phases_.size(), NodeValues(lattice().size, unlimited));
    RunningExpectation after_order(order_, fresh_values(values), range);
    double change = -fresh_value(values, 0);
    for (int phase = 0; phase < phases_.size(); ++phase) layer(values, phase)[0] = leave[phase][0];
    settle_floor(values, extra_rate);
    for (int phase = 0; phase < phases_.size() && phases_.size() > 1; ++phase)
      idling[phase][0] = layer(values, phase)[0];
    change += fresh_value(values, 0);
    after_order.set(0, fresh_value(values, 0));

    for (int node = 1; node < lattice().size - (lattice().open_top ? 1 : 0); ++node) {
      // An order smaller than a step can leave the node as it is, whose change is like the last
      // one's.
      const double old = fresh_value(values, node);
      after_order.set(node, old + change);
      const double ordered = after_order.at(node);
      for (int phase = 0; phase < phases_.size(); ++phase) {
        const double after = phases_[phase].last ? ordered : layer(values, phase - 1)[node];
        idling[phase][node] = (idle_rates_[phase][node] + extra_rate) / phases_[phase].rate + after;
        layer(values, phase)[node] = std::min(idling[phase][node], leave[phase][node]);
      }
      change = fresh_value(values, node) - old;
      after_order.set(node, old + change);
    }
    if (!lattice().open_top) return idling;
    const double staying = idle_top(values, extra_rate, range);
    for (NodeValues& layer_idling : idling) layer_idling.back() = staying;
    set_open_top(values, leave, staying);
    return idling;
  }

  /// Downward, since the stock climbs. What orders lead to is old, and is expected to change as the
  /// node above just has.
  void sweep_making(std::span<double> values, const PhaseValues& leave,
                    const std::vector<double>& top_lead, double gain,
                    const ValueRange& range) const {
    const PhaseValues after = after_events(values, range);
    const int top = lattice().top();
    double change = -fresh_value(values, top);
    for (int phase = 0; phase < phases_.size(); ++phase) {
      layer(values, phase)[top] = leave[phase][top];
      if (lattice().open_top && !product().may_pause())
        layer(values, phase)[top] += std::min(0.0, top_lead[phase]);
    }
    change += fresh_value(values, top);

    for (int node = top - 1; node >= 0; --node) {
      const double old = fresh_value(values, node);
      for (int phase = 0; phase < phases_.size(); ++phase) {
        const std::span<double> here = layer(values, phase);
        const auto after_event = [&](int at) {
          return phases_[phase].last ? after[phase][at] + change : layer(values, phase - 1)[at];
        };
        here[node] = std::min(leave[phase][node],
                              making_value(phase, node, here[node + 1], after_event(node),
                                           after_event(node + 1), gain));
      }
      change = fresh_value(values, node) - old;
    }
    if (lattice().open_floor) settle_floor(values, -gain);
    if (lattice().open_top) set_open_top(values, leave, making_top(values, gain, range));
  }

  OrderPhases phases_;
  bool lots_;
  Amount size_;
  Spread order_;
  NodeValues short_units_;  ///< Of one order.
  /// Whether the setup, or the first class of lots, counts as taking no time.
  bool instant_ = false;
  std::vector<LotSizes> lot_sizes_;
  /// For the setup or each class of lots that takes time, one for each phase at its start.
  std::vector<Wait> waits_;
  std::optional<Unit> unit_;

  LoneCosts costs_;
  PhaseValues idle_rates_;
  PhaseValues making_rates_;
  std::vector<NodeValues> wait_costs_;
};

}  // namespace

bool fits_order_model(const LoneProduct& product) {
  constexpr double most_phases = 100;
  constexpr double most_phases_with_lots = 30;
  constexpr double highest_gap_cv = 5;
  const Plant& plant = product.plant();
  const double cv = product.figures().interarrival_cv;
  if (plant.periodic() || cv > highest_gap_cv ||
      OrderPhases::count_for(cv) > (plant.lots() ? most_phases_with_lots : most_phases))
    return false;
  return plant.lots() || product.figures().unit_time_cv == 0 ||
         (plant.whole_units() && !plant.spec().horizon);
}

std::unique_ptr<Relaxation> order_model(const LoneProduct& product, const StockLattice& lattice,
                                        double longest_lead) {
  return std::make_unique<OrderModel>(product, lattice, longest_lead);
}

}  // namespace selsp
