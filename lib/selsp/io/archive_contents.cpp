#include "selsp/io/archive_contents.hpp"

#include <algorithm>
#include <cmath>

namespace selsp {
namespace {

static_assert(sizeof(int) == 4, "archives hold int as four bytes");

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

void require_caps(const std::vector<int>& caps, const Plant& plant) {
  Archive::require(std::ssize(caps) == plant.size());
  for (int n = 0; n < plant.size(); ++n) {
    Archive::require(caps[n] >= 0 &&
                     caps[n] <= std::min(plant.stock_limit(n), Plant::max_quantity));
  }
}

void transfer(Archive& archive, std::vector<CurvePoint>& curve) {
  std::vector<double> flat;
  for (const CurvePoint& point : curve) flat.insert(flat.end(), {point.work, point.cost});
  archive.field(flat);
  curve.clear();
  for (std::size_t i = 0; i + 1 < flat.size(); i += 2) {
    Archive::require(flat[i] >= 0 && flat[i] < 1e18);
    curve.push_back({flat[i], flat[i + 1]});
  }
}

void transfer(Archive& archive, PolicyTable& table) {
  int converged = table.bounds.converged() ? 1 : 0;
  archive.fields(table.bounds.lower, table.bounds.upper, table.bounds.sweeps, converged,
                 table.actions, table.values);
  table.bounds.stop_reason = converged == 1 ? StopReason::finished : StopReason::step_limit;
}

void transfer(Archive& archive, AviState& state) {
  AviSettings& settings = state.settings;
  PathPosition& at = state.position;
  archive.fields(settings.seed, settings.discount_rate, settings.first_step_size,
                 settings.step_size_decay, state.steps, state.stretch_cost, state.stretch_time);
  archive.fields(at.tape, at.customer, at.time, at.setup, at.stock, at.holding_rate);
  archive.fields(state.function.caps, state.function.weights);
  transfer(archive, state.curve);
}

}  // namespace

void write_content(Archive& archive, const PolicyTable& table) {
  PolicyTable copy = table;
  std::vector<int> caps = table.grid.caps();
  archive.field(caps);
  transfer(archive, copy);
}

PolicyTable read_policy_table(Archive& archive, const Plant& plant) {
  std::vector<int> caps;
  archive.field(caps);
  require_caps(caps, plant);
  PolicyTable table{.grid = StockGrid(std::move(caps))};
  transfer(archive, table);
  Archive::require(table.actions.size() == table.grid.states() &&
                   table.values.size() == table.grid.states() &&
                   std::ranges::min(table.actions) >= no_product &&
                   std::ranges::max(table.actions) < plant.size());
  return table;
}

void write_content(Archive& archive, const AviState& state) {
  const auto* basis = dynamic_cast<const PiecewiseBasis*>(state.function.basis.get());
  if (basis == nullptr || basis->caps() != state.function.caps) {
    throw InputError("only a value function on the piecewise-constant basis can be saved");
  }
  int bins = basis->bins();
  int pair_bins = basis->pair_bins();
  AviState copy = state;
  archive.fields(bins, pair_bins);
  transfer(archive, copy);
}

AviState read_avi_state(Archive& archive, const Plant& plant) {
  int bins = 0;
  int pair_bins = 0;
  AviState state;
  archive.fields(bins, pair_bins);
  transfer(archive, state);
  ValueFunction& function = state.function;
  require_caps(function.caps, plant);
  function.basis = std::make_shared<PiecewiseBasis>(function.caps, bins, pair_bins);
  const PathPosition& at = state.position;
  Archive::require(function.weights.size() == function.basis->size() * (2 * plant.size() + 1) &&
                   all_finite(function.weights) && state.steps >= 0 && at.setup >= no_product &&
                   at.setup < plant.size() && std::ssize(at.stock) == plant.size());
  for (int n = 0; n < plant.size(); ++n) {
    const double stock = at.stock[n];
    Archive::require(stock >= 0 && stock <= function.caps[n] && stock == std::floor(stock));
  }
  return state;
}

}  // namespace selsp
