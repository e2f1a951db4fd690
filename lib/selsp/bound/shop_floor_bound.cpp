#include "selsp/bound/shop_floor_bound.hpp"

#include <algorithm>
#include <utility>

#include "selsp/bound/concave_search.hpp"

namespace selsp {
namespace {

/// A plant that can do all that the given one can: with runs of any size, on a machine that works
/// every day. Where the real one pauses, it keeps its setup and starts the work later.
Plant without_shop_floor(const Plant& plant) {
  PlantSpec spec = plant.spec();
  const double pace = plant.time_stretch() * plant.working_share();
  for (Product& product : spec.products) {
    product.min_lot = product.lot_multiple = 0;
    product.unit_time *= pace;
    product.setup_time *= pace;
  }
  for (std::vector<double>& row : spec.changeover_time) {
    for (double& time : row) time *= pace;
  }
  if (plant.rests() && !plant.planned_in_periods() && !std::exchange(spec.idle_keeps_setup, true)) {
    // The real machine could also set up from idle.
    for (int to = 0; to < plant.size(); ++to) {
      for (std::vector<double>& row : spec.changeover_time)
        row[to] = std::min(row[to], spec.products[to].setup_time);
      for (std::vector<double>& row : spec.changeover_cost)
        row[to] = std::min(row[to], spec.products[to].setup_cost);
    }
  }
  spec.days_per_week = 7;
  return Plant(std::move(spec));
}

/// With a price on each time unit of setting up and of making.
Plant with_work_priced(const Plant& plant, double price) {
  PlantSpec spec = plant.spec();
  const bool by_pairs = !spec.changeover_time.empty() || !spec.changeover_cost.empty();
  if (by_pairs) spec.changeover_cost.assign(plant.size(), std::vector<double>(plant.size()));
  for (int to = 0; to < plant.size(); ++to) {
    Product& product = spec.products[to];
    product.unit_cost += price * product.unit_time;
    product.setup_cost += price * product.setup_time;
    for (int from = 0; from < plant.size() && by_pairs; ++from) {
      if (from != to || plant.lots())
        spec.changeover_cost[from][to] =
            plant.setup_cost(from, to) + price * plant.setup_time(from, to);
    }
  }
  return Plant(std::move(spec));
}

}  // namespace

LowerBound shop_floor_bound(const Plant& plant, const BoundOptions& options) {
  const Plant relaxed = without_shop_floor(plant);
  LowerBound best = lower_bound(relaxed, options);
  // A horizon need not hold its share of the days of rest.
  if (!plant.rests() || plant.spec().horizon || !(best.lower > 0)) return best;

  StopReason stop_reason = best.stop_reason;
  const auto priced = [&](double price, double effort) {
    if (stop_reason != StopReason::finished) return 0.0;
    LowerBound bound = lower_bound(with_work_priced(relaxed, price), {options.progress, effort});
    stop_reason = bound.stop_reason;
    bound.lower -= price * plant.working_share();
    if (bound.lower > best.lower) best = bound;
    return bound.lower;
  };
  constexpr double rough = 0.02;
  const auto roughly = [&](double price) { return priced(price, rough * options.effort); };
  const double small = 0.1 * best.lower;
  if (roughly(small) > roughly(0))
    priced(best_price(roughly, 5 * small, 3, small, 4), options.effort);
  best.stop_reason = stop_reason;
  return best;
}

}  // namespace selsp
