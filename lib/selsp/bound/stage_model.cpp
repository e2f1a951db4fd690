#include "selsp/bound/stage_model.hpp"

namespace selsp {

StageModel::StageModel(const LoneProduct& product, const StockLattice& lattice,
                       const Stages& stages)
    : Relaxation(product, lattice), stages_(stages), demand_(Spread::of(stages.demand, lattice)) {
  const bool charged_after = product.plant().planned_in_periods() && !stages.lumped;
  stage_ = {.short_units = excess_at_nodes(stages.demand, lattice, 0)};
  const NodeValues excess = excess_at_nodes(stages.demand, lattice, -unlimited);
  for (int node = 0; node < lattice.size; ++node) {
    const double net = lattice.stock(node) - (charged_after ? stages.demand.mean() : 0);
    const double backlog = charged_after ? excess[node] : std::max(0.0, -net);
    stage_.stock_time.push_back((net + backlog) * stages.duration);
    stage_.backlog_time.push_back(backlog * stages.duration);
  }
  if (lattice.open_top) stage_.backlog_time.back() = stage_.short_units.back() = 0;
}

void StageModel::set_costs(const LoneCosts& costs) {
  costs_ = costs;
  if (stages_.lumped) costs_.machine.period_end = 0;
  stage_cost_ = cost_of(stage_, costs);
  wait_costs_.clear();
  for (const Wait& wait : waits_) wait_costs_.push_back(cost_of(wait, costs));
}

double StageModel::most_gain() const {
  return std::min(stage_cost_[0],
                  lattice().open_top ? below_top_rate * stage_cost_.back() : unlimited) /
         stages_.duration;
}

double StageModel::sweep_work() const {
  double per_node = 6 * static_cast<double>(demand_.chances.size() + demand_.window) + 200;
  for (const Wait& wait : waits_)
    per_node += static_cast<double>(wait.demand.chances.size()) / 2 + 20;
  return per_node * lattice().size;
}

OrderCounts StageModel::counts_for(int ends, bool random) const {
  OrderCounts counts{.duration = ends * stages_.duration,
                     .chances = std::vector<double>(ends + 1),
                     .times = std::vector(ends, stages_.duration),
                     .mean = 1.0 * ends,
                     .doubt = random ? MachineTime::short_time_chance : 0};
  counts.chances.back() = 1;
  return counts;
}

NodeValues StageModel::wait_values(std::size_t index, std::span<const double> after, double extra,
                                   double gain, const ValueRange& range) const {
  const Wait& wait = waits_[index];
  return step_values(wait_costs_[index], extra + (costs_.machine.period_end - gain) * wait.duration,
                     wait.demand, after, range);
}

NodeValues StageModel::sweep_idle(std::span<double> values, const NodeValues& leave, double extra,
                                  const ValueRange& range) const {
  NodeValues idling(lattice().size);
  RunningExpectation after(demand_, values, range);
  const double staying = after.staying_chance();
  for (int node = 0; node < lattice().size; ++node) {
    const double cost = stage_cost_[node] + extra;
    double value = unlimited;  // waiting at the floor for ever costs at least the gain
    if (node == lattice().top() && lattice().open_top) {
      idling[node] = value = top_value(demand_, cost, values, range);
    } else if (node > 0) {
      const double moved = cost + after.moving_part(node);
      if (staying < 1) value = moved / (1 - staying);
      if (staying > 0) value = std::min(value, moved + staying * after.least_below(node));
      idling[node] =
          moved +
          (staying > 0 ? staying * std::min({value, leave[node], after.least_below(node)}) : 0);
    }
    values[node] = std::min(value, leave[node]);
    after.set(node, values[node]);
    if (node == 0) idling[0] = cost + after.at(0);
  }
  return idling;
}

}  // namespace selsp
