#include "selsp/bound/lattice_plan.hpp"

#include "selsp/bound/order_model.hpp"
#include "selsp/bound/stage_capacity.hpp"
#include "selsp/bound/stage_demand.hpp"
#include "selsp/bound/stage_model.hpp"

namespace selsp {
namespace {

constexpr double most_nodes = 60'000;
constexpr double least_nodes = 120;
// More than both of these would gain about a thousandth.
constexpr double ample_nodes = 2500;
constexpr double ample_steps_per_order = 150;
/// Lumps are this many to the time in which demand empties the lattice.
constexpr double lumps_per_lattice = 250;

/// The stocks that are worth telling apart.
struct StockSpan {
  double depth = 0;  ///< Below 0.
  double top = 0;
  double longest_lead = 0;

  [[nodiscard]] double width() const { return depth + top; }
};

// No stock pays whose holding alone costs more than the gain, and likewise no backlog.
StockSpan span_for(const LoneProduct& lone, double scale, const Amount& order) {
  const Plant& plant = lone.plant();
  const Product& product = lone.figures();
  const double mean = product.demand_mean;
  const double most_gain = 1.05 * lattice_headroom * scale;
  const double limit = plant.stock_limit(lone.index());
  const double top = product.holding_cost > 0 ? most_gain / product.holding_cost : limit;
  const double depth = !plant.backorders() ? 0
                       : product.backorder_cost > 0
                           ? (plant.spec().horizon ? 2 : 1) * most_gain / product.backorder_cost
                           : 0.3 * std::min(top, limit);
  const double lot = std::min(top, limit) + depth;

  const MachineTime time = lone.time_for(plant.lots() ? lot : 0);
  const double reach =
      time.mean() > 0
          ? time.mean() + (time.parts[0].variance + time.parts[1].variance) / time.mean()
          : 0;
  StockSpan span{.longest_lead = std::min(1.01 * reach, 4 * (lot + order.top(0.01)) / mean)};
  const double unit_time =
      plant.periodic() ? 0 : product.unit_time * (1 + product.unit_time_cv * product.unit_time_cv);
  span.top = top + mean * (std::max(span.longest_lead, unit_time) / 2 +
                           (plant.planned_in_periods() ? 1 : 0));
  // One who sees an order coming can hold its size for just a moment.
  if (product.interarrival_cv != 1) span.top += order.top(1e-3);
  if (!plant.backorders()) return span;
  const double load = mean * product.unit_time;
  const double order_size =
      product.demand_variance / mean + product.unit_time_cv * product.unit_time_cv;
  const double queue =
      plant.periodic() ? order.top(0.01) + order_size * load / (1 - load) : order_size / (1 - load);
  span.depth = depth + 2.5 * std::sqrt(product.demand_variance * span.longest_lead) + 3 * queue +
               (plant.lots() ? 0 : mean * span.longest_lead / 4);
  return span;
}

/// With about so many nodes, or fewer if that already makes a node of each whole stock.
StockLattice lattice_over(const LoneProduct& lone, const StockSpan& span, double nodes,
                          double limit, bool whole_steps) {
  constexpr int spare_nodes = 3;
  double step = (span.depth + std::min(span.top, limit)) / nodes;
  if (whole_steps) step = std::max(1.0, std::ceil(step - 0.5));
  const int zero =
      lone.plant().backorders() ? static_cast<int>(std::ceil(span.depth / step)) + spare_nodes : 0;
  const double open_top = std::ceil(span.top / step) + spare_nodes +
                          std::sqrt(nodes) / 2 * (whole_steps && step == 1 ? 0 : 1);
  const double closed_top = std::max(1.0, std::ceil(limit / step - 1e-9));
  return {.step = step,
          .zero = zero,
          .size = zero + static_cast<int>(std::min(open_top, closed_top)) + 1,
          .exact = whole_steps && step == 1,
          .open_floor = lone.plant().backorders(),
          .open_top = open_top < closed_top};
}

/// The nodes at which a sweep takes `work`, if each costs `fixed` and one for each node within
/// `share` of the lattice.
double nodes_for(double work, double fixed, double share) {
  return std::clamp(2 * work / (fixed + std::sqrt(fixed * fixed + 4 * std::min(1.0, share) * work)),
                    least_nodes, most_nodes);
}

double work_per_node(const LoneProduct& lone, double phases) {
  return phases * (lone.plant().lots() ? 800 : 100);
}

std::unique_ptr<Relaxation> stage_model(const LoneProduct& lone, const StockLattice& lattice,
                                        const Stages& stages, double longest_lead) {
  return (lone.plant().lots() ? stage_lots : stage_runs)(lone, lattice, stages, longest_lead);
}

}  // namespace

std::optional<PlannedRelaxation> PlannedRelaxation::of(const LoneProduct& lone, double scale,
                                                       double work) {
  const Plant& plant = lone.plant();
  const Product& product = lone.figures();
  const Amount order = Amount::one_order(plant, lone.index());
  const StockSpan span = span_for(lone, scale, order);
  const double limit = plant.stock_limit(lone.index());
  const double width = span.depth + std::min(span.top, limit);
  if (!(width > 0 && width < 1e15 * order.mean())) return std::nullopt;

  // Rounding gives away half a step of each order, which is worth about half as much of the cost.
  const double phases =
      plant.periodic() ? 1 : OrderPhases::count_for(std::max(0.01, product.interarrival_cv));
  const double usual_order = order.mean() / order.chance_of_at_least(1e-9 * order.mean());
  double nodes = nodes_for(work, work_per_node(lone, phases),
                           (order.top() - order.top(1 - stray_chance)) / width);
  if (!plant.whole_units() || width > nodes)
    nodes = std::min(nodes, std::max(ample_nodes, ample_steps_per_order * width / usual_order));
  const StockLattice lattice = lattice_over(lone, span, nodes, limit, plant.whole_units());
  const double loss = lattice.exact ? 0 : lattice.step / (3 * usual_order);

  double duration = width / product.demand_mean / lumps_per_lattice;
  if (plant.periodic()) duration = std::exp2(std::max(0.0, std::round(std::log2(duration))));
  if (plant.spec().horizon)
    duration = std::min(duration, plant.periodic()
                                      ? std::exp2(std::floor(std::log2(*plant.spec().horizon)))
                                      : *plant.spec().horizon);
  const double lumped_loss = 4 / lumps_per_lattice + order.top() / width +
                             (phases > 1 ? order.mean() / (3 * product.demand_mean * duration) : 0);
  if (plant.periodic() ? duration == 1 || loss <= lumped_loss
                       : fits_order_model(lone) && loss <= lumped_loss) {
    return PlannedRelaxation{
        .model = plant.periodic()
                     ? stage_model(lone, lattice, {.demand = order}, span.longest_lead)
                     : (plant.lots() ? order_lots : order_runs)(lone, lattice, span.longest_lead),
        .scale = scale,
        .loss = loss};
  }

  // Orders that are far apart are lumped by their gaps at least, or the leeway would be all of
  // them.
  if (phases > 1)
    duration = std::max(duration, std::sqrt(duration * lumps_per_lattice * order.mean() /
                                            product.demand_mean / 12));
  if (plant.spec().horizon && duration > *plant.spec().horizon) return std::nullopt;
  const Stages stages{duration, demand_over(plant, lone.index(), duration), true};
  PlannedRelaxation planned{.scale = scale,
                            .lump_duration = duration,
                            .cushion = stages.demand.top() + stages.demand.leeway,
                            .lump_demand = stages.demand.mean() + stages.demand.leeway,
                            .loss = std::min(1.0, lumped_loss)};
  if (product.fill_rate && plant.backorders()) {
    const double output =
        outputs_in(duration, lone, {.size = std::numeric_limits<int>::max()}).back().most;
    const bool covers_output = lone.may_pause() || (!plant.lots() && output <= 3 * planned.cushion);
    if (!covers_output) planned.false_shortage = planned.cushion;
    planned.cushion = covers_output ? std::max(planned.cushion, output) : 2 * planned.cushion;
  }
  StockSpan padded = span;
  padded.top += planned.cushion + 2 * planned.lump_demand +
                span.longest_lead * stages.demand.leeway / duration;
  padded.depth += plant.backorders() ? planned.lump_demand : 0;
  const double lumped_nodes =
      std::min(nodes_for(work, work_per_node(lone, 1), stages.demand.top() / padded.width()),
               std::max(ample_nodes, ample_steps_per_order * padded.width() / planned.lump_demand));
  planned.model =
      stage_model(lone, lattice_over(lone, padded, lumped_nodes, limit + planned.cushion, false),
                  stages, span.longest_lead);
  return planned;
}

}  // namespace selsp
