#pragma once

#include <algorithm>

#include "selsp/policy/policy.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/demand_tape.hpp"
#include "selsp/simulation/work_log.hpp"

namespace selsp {

enum class Phase { free, idling, setting_up, making, flowing, making_lot, in_period };

/// What all ways of carrying out an order work on: the machine, the stocks and the place on a
/// tape. Integrals in the tally are booked to the tape's end, as if nothing more happened until
/// then.
struct LineState {
  /// The alarm of a stock that nobody watches: it rings for shortages only.
  static constexpr double no_alarm = -1e-9;

  [[nodiscard]] Situation situation_at(double time) const {
    return {setup, stock, tape_start + time, joint_run, plant->lots()};
  }
  /// For how long on this tape a customer's order lowers the stock that is charged.
  [[nodiscard]] double time_charged_after(const CustomerOrder& customer) const {
    return tape_end - customer.time + own_period;
  }

  /// Moves the clock on through a setup that ends at `first_unit` and the production after it.
  void book_busy_time(double until, double first_unit) {
    // Not std::clamp: after a rest, rounding can leave `until` just before `now`.
    first_unit = std::min(std::max(first_unit, now), until);
    tally.setup_time += first_unit - now;
    tally.production_time += until - first_unit;
    if (log != nullptr) [[unlikely]] {
      log->add_spell(true, tape_start + now, tape_start + first_unit);
      log->add_spell(false, tape_start + first_unit, tape_start + until);
    }
    now = until;
  }

  /// Counts units that arrive from `first_arrival` on. The stock and its integral are the caller's.
  void book_output(int product, double units, double first_arrival) {
    tally.products[product].made += units;
    if (product == order.product) run_made += units;
    if (log != nullptr) [[unlikely]]
      log->add_output(product, units, tape_start + first_arrival);
  }

  void book_setup(double cost) {
    tally.setup_cost += cost;
    tally.products[order.product].setups += 1;
  }

  /// The order begins another run.
  void begin_run() {
    tally.products[order.product].runs += 1;
    run_made = 0;
    if (log == nullptr) [[likely]]
      return;
    log->runs.push_back(
        {order.product, order.joint_run == alone
                            ? no_product
                            : plant->spec().joint_runs[order.joint_run].partner_of(order.product)});
  }

  /// Serves customers up to `time`, and stops after one who leaves a stock at or below its alarm.
  const CustomerOrder* serve_until(double time) { return serve_until<false>(time, time, nullptr); }
  /// When `Making`, it also stops at `end`, which each unit sold delays by its product's `delays`.
  template <bool Making>
  const CustomerOrder* serve_until(double latest, double& end, const double* delays);
  /// Books the shortage, if any; true if the policy asked to be woken.
  bool handle_alarm(const CustomerOrder& customer);
  void book_shortage(const CustomerOrder& customer, double units);

  const Plant* plant = nullptr;
  Tally tally;
  std::vector<double> stock;
  std::vector<double> alarms;
  bool alarms_raised = false;
  bool watches_own_stock = false;  ///< The wake levels hold for the product being made, too.

  int setup = no_product;
  int joint_run = alone;
  Order order;
  Phase phase = Phase::free;
  bool woken = false;

  // Times count from the start of the current tape, which keeps them small and precise.
  double unit_start = 0;  ///< Of the first unit not yet delivered.
  double now = 0;
  double tape_start = 0;
  double tape_end = 0;
  double work_end = 0;  ///< The tape's end, or before it the start of the machine's next rest.
  const CustomerOrder* next_customer = nullptr;
  double run_made = 0;  ///< So far in the current run.
  WorkLog* log = nullptr;
  /// 1 where stocks are charged after a period's demand, which then counts for that period too.
  double own_period = 0;
};

template <bool Making>
inline const CustomerOrder* LineState::serve_until(double latest, double& end,
                                                   const double* delays) {
  double* const stocks = stock.data();
  const double* const levels = alarms.data();
  const CustomerOrder* customer = next_customer;
  double moving_end = end;
  bool alarm = false;
  while (customer->time <= latest && (!Making || customer->time <= moving_end)) {
    const int n = customer->product;
    const double size = customer->size;
    ++customer;
    if constexpr (Making) moving_end += delays[n] * size;
    stocks[n] -= size;
    if (stocks[n] <= levels[n]) [[unlikely]] {
      alarm = true;
      break;
    }
  }
  end = moving_end;
  next_customer = customer;
  return alarm ? customer - 1 : nullptr;
}

inline void LineState::book_shortage(const CustomerOrder& customer, double units) {
  Tally::PerProduct& product = tally.products[customer.product];
  const double unit_time_to_end = units * time_charged_after(customer);
  product.short_units += units;
  product.stock_time += unit_time_to_end;
  if (plant->backorders()) {
    product.backlog_time += unit_time_to_end;
  } else {
    stock[customer.product] += units;
  }
}

inline bool LineState::handle_alarm(const CustomerOrder& customer) {
  const int n = customer.product;
  book_shortage(customer, std::min<double>(customer.size, std::max(0.0, -stock[n])));
  return !order.wake_levels.empty() && n != order.product && stock[n] <= order.wake_levels[n];
}

}  // namespace selsp
