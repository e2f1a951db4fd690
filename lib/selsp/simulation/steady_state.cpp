#include "selsp/simulation/steady_state.hpp"

#include <cmath>

namespace selsp {
namespace {

/// Of the cost: a product that cannot change it by more need not show its cycles.
constexpr double negligible_share = 1e-3;
/// Between neighbouring segments' mean stocks. At this a segment is about as long as the stock's
/// memory, and what the start leaves of a bias is a third of the standard error.
constexpr double highest_correlation = 0.5;
/// In half-widths. Chance seldom gets there, and that only costs a longer run.
constexpr double clear_change = 2;
/// A stock that is settling changes less in the second half than this share of the first.
constexpr double undiminished = 0.8;

/// The time between runs or, where runs are few, the time in which the stock turns over.
double cycle_of(const Plant& plant, int index, const Tally& total) {
  const Product& product = plant[index];
  const Tally::PerProduct& tally = total.products[index];
  const double order_gap = 1 / order_rate(product, plant.spec().demand);
  const double lot = 2 * (tally.stock_time + tally.backlog_time) / total.time;
  const double spare =
      plant.lots() ? 1 : std::max(0.1, 1 - product.demand_mean * product.unit_time);
  const double turnover = order_gap + lot / (product.demand_mean * spare);
  return tally.runs > 0 ? std::min(turnover, total.time / tally.runs) : turnover;
}

/// Generously: its stock, and for each customer a shortage and a run that holds up all the others.
double most_cost_of(const Plant& plant, int index, const Tally& total, double plant_cost) {
  constexpr double hold_up = 10;
  const Product& product = plant[index];
  const Tally::PerProduct& tally = total.products[index];
  if (product.target() || plant.backorders()) return unlimited;
  const double rate = order_rate(product, plant.spec().demand);
  const double busy = rate * product.setup_time + product.demand_mean * product.unit_time;
  return product.holding_cost * tally.stock_time / total.time +
         (product.lost_sale_cost + product.unit_cost) * product.demand_mean +
         rate * product.setup_cost + hold_up * busy * plant_cost;
}

/// The mean time that a run keeps the machine busy before anything comes of it. A whole replication
/// can pass in one setup or lot, with every stock at 0 and nothing to show a cycle.
double time_to_first_output(const Plant& plant, const Sample& sample) {
  const Tally& total = sample.total();
  double runs = 0;
  double made = 0;
  for (const Tally::PerProduct& product : total.products) {
    runs += product.runs;
    made += product.made;
  }
  const double busy = total.setup_time + (plant.lots() || made == 0 ? total.production_time : 0);
  return busy / std::max(runs, sample.count());
}

bool is_clear(const ChangeSample& change, const Sample& sample, double rounding) {
  return change.beyond(clear_change * student_factor(sample.count()), rounding);
}

bool remembers(const Sample::StockSample& paths, const Sample& sample) {
  const StockPath& stock = paths.sums;
  const double early = stock.after_least_warm_up / sample.count();
  const double rounding = 1e-6 * std::max(std::abs(stock.lowest), std::abs(stock.highest));
  // A stock that is nearly always at one level is seldom seen away from it.
  const double slack = 0.01 * std::abs(stock.highest) + 0.5 * (stock.highest - stock.lowest);
  if (early < stock.lowest - slack || early > stock.highest + slack) return true;
  if (is_clear(paths.whole_change, sample, rounding)) return true;
  return stock.squares > rounding * rounding * sample.count() &&
         stock.lag_products > highest_correlation * stock.squares;
}

/// The change of the stock per time unit, if it is clear and does not slow down; else 0.
double drift_of(const Sample& sample, int index) {
  const Sample::StockSample& product = sample.stock(index);
  const double second = product.late_change.mean();
  const double first = product.whole_change.mean() - second;
  const double range = product.sums.highest - product.sums.lowest;
  const bool goes_on = first * second > 0 && std::abs(second) > undiminished * std::abs(first);
  return goes_on && is_clear(product.late_change, sample, 0.1 * range)
             ? 2 * second * sample.count() / sample.total().time
             : 0;
}

}  // namespace

SteadyStateCheck check_steady_state(const Plant& plant, const Sample& sample, double warm_up) {
  const Tally& total = sample.total();
  const double cost = cost_rates(plant, total).total();
  SteadyStateCheck check{.line_unsettled = is_clear(sample.cost_change(), sample, 1e-6 * cost)};
  check.cycle = time_to_first_output(plant, sample);
  for (const int n : plant.by_name()) {
    const Tally::PerProduct& tally = total.products[n];
    const bool never_stocked =
        !plant.backorders() && tally.stock_time <= 0 && tally.runs + tally.made == 0;
    if (plant[n].demand_mean == 0 || never_stocked) continue;
    const double cycle = cycle_of(plant, n, total);
    const double most_cost = most_cost_of(plant, n, total, cost);
    if (cycle > warm_up && check.neglected_cost + most_cost <= negligible_share * cost) {
      check.neglected_cost += most_cost;
      continue;
    }
    if (cycle > check.cycle) {
      check.cycle = cycle;
      check.slowest = n;
    }
    if (!remembers(sample.stock(n), sample)) continue;
    check.unsettled = n;
    if (const double drift = drift_of(sample, n); drift != 0 && check.drift >= 0) {
      check.drifting = n;
      check.drift = drift;
    }
  }
  // A neglected product's stock would drown the others' here.
  if (check.neglected_cost == 0)
    check.line_unsettled |= remembers(sample.stock_in_machine_time(), sample);
  return check;
}

}  // namespace selsp
