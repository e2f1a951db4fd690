#include "selsp/io/archive_contents.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/policy/can_order.hpp"

namespace selsp {
namespace {

static_assert(sizeof(int) == 4, "archives hold int as four bytes");

template <class Real>
void require_weights(const std::vector<Real>& weights, std::size_t count) {
  Archive::require(weights.size() == count &&
                   std::ranges::all_of(weights, [](Real weight) { return std::isfinite(weight); }));
}

template <class Number>
void require_per_product(const std::vector<Number>& numbers, const Plant& plant, double least) {
  Archive::require(std::ssize(numbers) == plant.size() &&
                   std::ranges::all_of(numbers, [&](Number number) {
                     return number >= least && number <= Plant::max_quantity;
                   }));
}

void require_limits(const StockLimits& limits, const Plant& plant) {
  require_per_product(limits.caps, plant, 0);
  Archive::require(limits.backlogs.empty() != plant.backorders());
  if (plant.backorders()) require_per_product(limits.backlogs, plant, 0);
  for (int n = 0; n < plant.size(); ++n) Archive::require(limits.caps[n] <= plant.stock_limit(n));
}

void require_position(const PathPosition& at, const Plant& plant, const StockLimits& limits) {
  Archive::require(at.setup >= no_product && at.setup < plant.size() &&
                   std::ssize(at.stock) == plant.size());
  for (int n = 0; n < plant.size(); ++n) {
    const double stock = at.stock[n];
    Archive::require(stock >= -limits.backlog(n) && stock <= limits.caps[n] &&
                     stock == std::floor(stock));
  }
}

void transfer(Archive& archive, LearningCurve& curve) {
  std::vector<double> flat;
  for (const CurvePoint& point : curve.points) flat.insert(flat.end(), {point.work, point.cost});
  archive.fields(curve.stretch_cost, curve.stretch_time, flat);
  curve.points.clear();
  for (std::size_t i = 0; i + 1 < flat.size(); i += 2) {
    Archive::require(flat[i] >= 0 && flat[i] < 1e18);
    curve.points.push_back({flat[i], flat[i + 1]});
  }
}

void transfer(Archive& archive, PathPosition& at) {
  archive.fields(at.tape, at.customer, at.time, at.setup, at.stock, at.holding_rate);
}

void transfer(Archive& archive, PolicyTable& table) {
  int converged = table.bounds.converged() ? 1 : 0;
  archive.fields(table.bounds.lower, table.bounds.upper, table.bounds.sweeps, converged,
                 table.actions, table.values);
  table.bounds.stop_reason = converged == 1 ? StopReason::finished : StopReason::step_limit;
}

void transfer(Archive& archive, AviState& state) {
  AviSettings& settings = state.settings;
  int sampled_costs = settings.sampled_costs ? 1 : 0;
  archive.field(sampled_costs);
  settings.sampled_costs = sampled_costs == 1;
  archive.fields(settings.seed, settings.discount_rate, settings.first_step_size,
                 settings.step_size_decay, state.steps, state.function.limits.caps,
                 state.function.limits.backlogs, state.function.weights);
  transfer(archive, state.position);
  transfer(archive, state.curve);
}

void transfer(Archive& archive, ActorCriticState& state) {
  NetworkView& view = state.view;
  archive.fields(state.seed, state.planned_steps, state.steps, state.run_time, state.run_cost,
                 state.cost_rate, view.scales, view.limits.caps, view.limits.backlogs, view.strides,
                 view.hidden_width, state.policy_weights);
  for (AdamWeights* network : {&state.actor, &state.critic})
    archive.fields(network->weights, network->mean, network->square);
  state.teacher.values.resize(can_order::rule().parameters.size());
  for (std::vector<double>& levels : state.teacher.values) archive.field(levels);
  state.paths.resize(ActorCriticState::path_count);
  for (PathPosition& position : state.paths) transfer(archive, position);
  transfer(archive, state.curve);
}

}  // namespace

void write_content(Archive& archive, const PolicyTable& table) {
  PolicyTable copy = table;
  StockLimits limits = table.grid.limits();
  archive.fields(limits.caps, limits.backlogs);
  transfer(archive, copy);
}

PolicyTable read_policy_table(Archive& archive, const Plant& plant) {
  StockLimits limits;
  archive.fields(limits.caps, limits.backlogs);
  require_limits(limits, plant);
  PolicyTable table{.grid = StockGrid(std::move(limits))};
  transfer(archive, table);
  Archive::require(table.actions.size() == table.grid.states() &&
                   table.values.size() == table.grid.states() &&
                   std::ranges::min(table.actions) >= no_product &&
                   std::ranges::max(table.actions) < plant.size());
  return table;
}

void write_content(Archive& archive, const AviState& state) {
  const auto* basis = dynamic_cast<const PiecewiseBasis*>(state.function.basis.get());
  if (basis == nullptr ? state.function.basis_name.empty()
                       : basis->limits() != state.function.limits)
    throw InputError("a value function on a basis of your own needs a name to be saved");
  int bins = basis != nullptr ? basis->bins() : 0;
  int pair_bins = basis != nullptr ? basis->pair_bins() : 0;
  AviState copy = state;
  archive.fields(bins, pair_bins);
  transfer(archive, copy);
}

AviState read_avi_state(Archive& archive, const Plant& plant, const BasisMaker& make) {
  int bins = 0;
  int pair_bins = 0;
  AviState state;
  archive.fields(bins, pair_bins);
  transfer(archive, state);
  ValueFunction& function = state.function;
  require_limits(function.limits, plant);
  function.basis = make ? make(plant, function.limits.caps)
                        : std::make_shared<PiecewiseBasis>(function.limits, bins, pair_bins);
  if (make && (!function.basis ||
               function.weights.size() != function.basis->size() * (2 * plant.size() + 1)))
    throw InputError("it was trained on a basis with another number of functions");
  require_weights(function.weights, function.basis->size() * (2 * plant.size() + 1));
  require_position(state.position, plant, function.limits);
  Archive::require(state.steps >= 0);
  return state;
}

void write_content(Archive& archive, const ActorCriticState& state) {
  ActorCriticState copy = state;
  transfer(archive, copy);
}

ActorCriticState read_actor_critic_state(Archive& archive, const Plant& plant) {
  ActorCriticState state;
  transfer(archive, state);
  const NetworkView& view = state.view;
  require_limits(view.limits, plant);
  require_per_product(view.scales, plant, 1);
  require_per_product(view.strides, plant, 1);
  Archive::require(view.hidden_width > 0 && view.hidden_width <= 4096 && state.steps >= 0 &&
                   state.run_time > 0 && state.run_cost > 0);
  for (const auto& [network, size] :
       {std::pair{&state.actor, view.actor().size()}, {&state.critic, view.critic().size()}}) {
    for (const auto* numbers : {&network->weights, &network->mean, &network->square})
      require_weights(*numbers, size);
  }
  require_weights(state.policy_weights, view.actor().size());
  for (const std::vector<double>& levels : state.teacher.values)
    require_per_product(levels, plant, -Plant::max_quantity);
  for (const PathPosition& position : state.paths) require_position(position, plant, view.limits);
  return state;
}

}  // namespace selsp
