#include "selsp/bound/order_model.hpp"

#include "selsp/plant/demand.hpp"

namespace selsp {

bool fits_order_model(const LoneProduct& product) {
  constexpr double most_phases = 100;
  constexpr double most_phases_with_lots = 30;
  constexpr double highest_gap_cv = 5;
  const Plant& plant = product.plant();
  const double cv = product.figures().interarrival_cv;
  if (plant.periodic() || cv > highest_gap_cv ||
      OrderPhases::count_for(cv) > (plant.lots() ? most_phases_with_lots : most_phases))
    return false;
  return plant.lots() || product.figures().unit_time_cv == 0 || plant.whole_units();
}

OrderModel::OrderModel(const LoneProduct& product, const StockLattice& lattice, double longest_lead)
    : Relaxation(product, lattice),
      phases_(order_rate(product.figures(), product.plant().spec().demand),
              product.figures().interarrival_cv),
      size_(Amount::one_order(product.plant(), product.index())),
      order_(Spread::of(size_, lattice)),
      lots_(product.plant().lots()),
      short_units_(excess_at_nodes(size_, lattice, 0)) {
  if (lattice.open_top) short_units_.back() = 0;
  add_entries(longest_lead);
}

void OrderModel::add_entries(double longest_lead) {
  const Product& figures = product().figures();
  // A time in which hardly anything happens is worth less than it would slow the sweeps.
  const double instant = std::max(1e-4 * lattice().size * lattice().step / figures.demand_mean,
                                  lots_ ? 0 : 0.05 * size_.mean() * figures.unit_time);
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

void OrderModel::set_costs(const LoneCosts& costs) {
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
}

double OrderModel::most_gain() const {
  const double at_floor =
      -costs_.backlog * lattice().stock(0) +
      costs_.short_unit * short_units_[0] * product().figures().demand_mean / size_.mean();
  return lattice().open_top ? std::min(at_floor, below_top_rate * idle_rates_[0].back()) : at_floor;
}

double OrderModel::sweep_work() const {
  double per_node =
      (lots_ ? 1 : 3) * (static_cast<double>(order_.chances.size()) + 150 * phases_.size());
  for (const Wait& wait : waits_)
    per_node += static_cast<double>(wait.demand.chances.size()) / 2 + 10 * phases_.size();
  return per_node * lattice().size;
}

double OrderModel::start_value(std::span<const double> values, int node, bool set_up) const {
  double least = unlimited;
  for (int phase = 0; phase < phases_.size(); ++phase)
    least = std::min(least, layer(values, phase + (set_up && !lots_ ? phases_.size() : 0))[node]);
  return least;
}

NodeValues OrderModel::fresh_values(std::span<const double> values) const {
  NodeValues fresh(lattice().size);
  for (int node = 0; node < lattice().size; ++node) fresh[node] = fresh_value(values, node);
  return fresh;
}

OrderModel::PhaseValues OrderModel::after_phases(std::span<const double> values,
                                                 const ValueRange& range) const {
  PhaseValues after(phases_.size(), expect(order_, lattice(), fresh_values(values), range));
  for (int phase = 0; phase < phases_.size(); ++phase) {
    if (!phases_[phase].last) std::ranges::copy(layer(values, phase - 1), after[phase].begin());
  }
  return after;
}

OrderModel::PhaseValues OrderModel::idle_values(std::span<const double> values, double extra_rate,
                                                const ValueRange& range) const {
  PhaseValues idling = after_phases(values, range);
  for (int phase = 0; phase < phases_.size(); ++phase) {
    for (int node = 0; node < lattice().size; ++node)
      idling[phase][node] += (idle_rates_[phase][node] + extra_rate) / phases_[phase].rate;
  }
  return idling;
}

void OrderModel::each_entry(
    std::span<const double> after, double gain, const ValueRange& range,
    const std::function<void(int, const NodeValues&, double)>& visit) const {
  NodeValues in_any_phase(lattice().size, unlimited);
  for (int phase = 0; phase < phases_.size(); ++phase) lower_to(in_any_phase, layer(after, phase));
  for (std::size_t first = 0; first < waits_.size(); first += phases_.size()) {
    const LotSizes sizes =
        lots_ ? lot_sizes_[first / phases_.size() + (instant_ ? 1 : 0)] : LotSizes{};
    const NodeValues ordered = sizes.arrivals(lattice(), in_any_phase);
    PhaseValues quiet(phases_.size());
    for (int phase = 0; phase < phases_.size(); ++phase) {
      const Wait& wait = waits_[first + phase];
      NodeValues offer = expect(wait.demand, lattice(), ordered, range);
      for (int node = 0; node < lattice().size; ++node)
        offer[node] = wait.order_chance * offer[node] + wait_costs_[first + phase][node] +
                      costs_.setup - gain * wait.duration;
      for (int end = 0; end < phases_.size(); ++end) {
        const double chance = wait.quiet_chances[end];
        if (chance == 0) continue;
        if (quiet[end].empty()) quiet[end] = sizes.arrivals(lattice(), layer(after, end));
        for (int node = 0; node < lattice().size; ++node) offer[node] += chance * quiet[end][node];
      }
      sizes.bar_where_too_large(lattice(), offer);
      visit(phase, offer, wait.duration);
    }
  }
}

double OrderModel::least_excess_without_setup(std::span<const double> values,
                                              std::span<const double> after_entry, double gain,
                                              const ValueRange& range) const {
  double least = 0;
  const auto check = [&](int phase, const NodeValues& offer, double duration) {
    least = std::min(least, shortfall(layer(values, phase), offer) / duration);
  };
  each_entry(after_entry, gain, range, check);
  const PhaseValues idling = idle_values(values, -gain, range);
  for (int phase = 0; phase < phases_.size(); ++phase)
    check(phase, idling[phase], 1 / phases_[phase].rate);
  return least;
}

std::vector<double> OrderModel::idle_top(const NodeValues& fresh, double extra_rate,
                                         const ValueRange& range) const {
  const double rate = idle_rates_[0].back() + extra_rate;
  const double gap_cost = rate * size_.mean() / product().figures().demand_mean;
  const double ordered = top_value(order_, gap_cost, fresh, range) - gap_cost;
  std::vector<double> values;
  values.reserve(phases_.size());
  for (int phase = 0; phase < phases_.size(); ++phase)
    values.push_back(rate / phases_[phase].rate + (phases_[phase].last ? ordered : values.back()));
  return values;
}

void OrderModel::set_top(std::span<double> values, const PhaseValues& leave,
                         const std::vector<double>& staying) const {
  for (int phase = 0; phase < phases_.size(); ++phase)
    layer(values, phase).back() = std::min(leave[phase].back(), staying[phase]);
}

void OrderModel::settle_floor(std::span<double> values, double extra_rate) const {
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

OrderModel::PhaseValues OrderModel::sweep_idle(std::span<double> values, const PhaseValues& leave,
                                               double extra_rate, const ValueRange& range) const {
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
  const std::vector<double> staying = idle_top(fresh_values(values), extra_rate, range);
  for (int phase = 0; phase < phases_.size(); ++phase) idling[phase].back() = staying[phase];
  set_top(values, leave, staying);
  return idling;
}

}  // namespace selsp
