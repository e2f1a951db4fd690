#include "support/plain_simulator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "selsp/policy/admissible.hpp"
#include "selsp/policy/tally.hpp"

namespace selsp::test {
namespace {

/// The integral of max(0, x) while x goes evenly from `from` to `to`.
double area_above_zero(double from, double to, double duration) {
  const auto [low, high] = std::minmax(from, to);
  if (low >= 0) return duration * (low + high) / 2;
  return high <= 0 ? 0 : duration * high * high / (2 * (high - low));
}

class PlainLine {
 public:
  PlainLine(const Plant& plant, const std::vector<DemandTape>& tapes)
      : plant_(plant),
        tally_(plant.size()),
        stock_(plant.initial_stocks()),
        inflow_(plant.size()),
        ran_short_(plant.size()),
        setup_(plant.spec().initial_setup) {
    for (const DemandTape& tape : tapes) {
      for (CustomerOrder customer : tape.orders) {
        customer.time += tally_.time;
        if (customer.time < unlimited) customers_.push_back(customer);
      }
      tally_.time += tape.duration;
    }
    customers_.push_back({unlimited, 0, 0});
  }

  Tally run(Policy& policy, bool ask_every_epoch,
            const std::function<void(double, const Tally&)>& before_each_order) {
    while (!over_) {
      sit_out_rest();
      if (over_) break;
      if (before_each_order) before_each_order(now_, tally_);
      const int last_product = order_.product;
      const Situation situation{setup_, stock_, now_, joint_run_, plant_.lots()};
      order_ = admissible(policy.decide(situation), plant_, situation);
      if (order_.product != last_product) run_made_ = 0;
      woken_ = false;
      needs_setup_ = order_.joint_run != joint_run_ ||
                     (joint_run_ == alone && order_.product != setup_) || plant_.lots();
      if (plant_.planned_in_periods() && order_.kind != Order::Kind::idle) {
        while (period_epoch() && !ask_every_epoch && !woken_ && !over_ && now_ < order_.wake_time) {
        }
        continue;
      }
      if (plant_.lots() && order_.kind == Order::Kind::make) {
        make_lot();
        continue;
      }
      while (epoch() && !ask_every_epoch && !woken_ && !over_ && now_ < order_.wake_time) {
      }
      complete_run();
    }
    return tally_;
  }

 private:
  /// By counting up, for a product without a stock limit.
  [[nodiscard]] double allowed_size(double units) const {
    const Product& product = plant_[order_.product];
    if (product.lot_multiple == 0) return std::max(units, product.min_lot);
    double size = product.lot_multiple;
    while (size < std::max(units, product.min_lot) - 1e-8) size += product.lot_multiple;
    return size;
  }

  void complete_run() {
    if (run_made_ == 0 || allowed_size(run_made_) - run_made_ < 1e-8) return;
    order_ = Order::make(order_.product, allowed_size(run_made_) - run_made_);
    while (!over_ && epoch()) {
    }
  }

  /// Of the week that the clock is in.
  [[nodiscard]] double rest_start() const {
    return plant_.rests() ? 7 * std::floor(now_ / 7) + plant_.spec().days_per_week : unlimited;
  }

  void sit_out_rest() {
    if (now_ >= rest_start()) pass_time(7 * std::floor(now_ / 7) + 7);
  }

  /// Lets the machine work for so long. Returns how much of it was before the tapes' end.
  double work_for(double duration) {
    double worked = 0;
    while (!over_ && now_ + duration - worked > rest_start()) {
      worked += pass_time(std::max(now_, rest_start()));
      if (!over_) sit_out_rest();
    }
    return over_ ? worked : worked + pass_time(now_ + duration - worked);
  }

  [[nodiscard]] double unit_time(int product) const {
    return plant_.spec().products[product].unit_time;
  }

  /// Returns its duration.
  double set_up() {
    const int from = joint_run_ == alone ? setup_ : no_product;
    double duration = plant_.setup_time(from, order_.product) * plant_.working_share();
    double cost = plant_.setup_cost(from, order_.product);
    if (order_.joint_run != alone) {
      duration = plant_.spec().joint_runs[order_.joint_run].setup_time;
      cost = plant_.spec().joint_runs[order_.joint_run].setup_cost;
    }
    tally_.setup_cost += cost;
    setup_ = order_.product;
    joint_run_ = order_.joint_run;
    needs_setup_ = false;
    tally_.setup_time += work_for(duration);
    return duration;
  }

  void make_lot() {
    const int n = order_.product;
    double lot = std::min(order_.quantity, order_.up_to - stock_[n]);
    if (plant_.whole_units()) lot = std::ceil(lot);
    lot = allowed_size(lot);
    set_up();
    if (!over_) tally_.production_time += work_for(lot * unit_time(n));
    if (over_) return;
    tally_.products[n].late_lots += (plant_.backorders() ? stock_[n] < 0 : ran_short_[n]) ? 1 : 0;
    ran_short_[n] = false;
    tally_.products[n].made += lot;
    stock_[n] += lot;
    if (std::abs(stock_[n] - order_.up_to) < 1e-9) stock_[n] = order_.up_to;
  }

  /// Up to the next customer at most. False if it completes the order.
  bool flow() {
    const int n = order_.product;
    if (now_ >= rest_start()) {
      sit_out_rest();
      return true;
    }
    inflow_[n] = 1 / unit_time(n);
    if (joint_run_ != alone) {
      const JointRun& run = plant_.spec().joint_runs[joint_run_];
      for (const int place : {0, 1}) inflow_[run.products[place]] = 1 / run.unit_times[place];
    }
    const double done = now_ + std::min(order_.quantity, order_.up_to - stock_[n]) / inflow_[n];
    const bool to_level = order_.up_to - stock_[n] <= order_.quantity;
    const double duration =
        pass_time(std::min({done, customers_[next_].time, order_.wake_time, rest_start()}));
    tally_.production_time += duration;
    run_made_ += duration * inflow_[n];
    order_.quantity -= duration * inflow_[n];
    std::ranges::fill(inflow_, 0);
    if (now_ == done && to_level) stock_[n] = order_.up_to;
    return now_ < done;
  }

  /// False if it completes the order.
  bool epoch() {
    const int product = order_.product;
    if (order_.kind == Order::Kind::idle) {
      if (!plant_.spec().idle_keeps_setup) setup_ = joint_run_ = -1;
      pass_time(std::min(customers_[next_].time, order_.wake_time));
      return !order_.wake_levels.empty() || order_.wake_time < unlimited;
    }
    if (needs_setup_ && set_up() > 0) return order_.kind == Order::Kind::make;
    setup_ = product;
    if (!plant_.whole_units()) return flow();
    tally_.production_time += work_for(unit_time(product));
    if (over_) return false;
    run_made_ += 1;
    tally_.products[product].made += 1;
    return (stock_[product] += 1) < order_.up_to && (order_.quantity -= 1) > 0;
  }

  /// One setup, one unit, a flow, or the wait for the period's end. False if the order is over.
  bool period_epoch() {
    const int n = order_.product;
    if (now_ >= rest_start()) {
      sit_out_rest();
      return true;
    }
    const double end = std::floor(now_) + 1;
    const double least = plant_.whole_units() ? unit_time(n) : 2e-6;
    const auto fits = [&](double time) { return now_ + time <= end + 1e-6; };
    const auto work = [&](double time) {
      over_ = now_ >= tally_.time;
      if (over_) return 0.0;
      if (now_ + time < end - 1e-6) {
        now_ += time;
      } else {
        pass_time(end);
        if (!plant_.spec().idle_keeps_setup) setup_ = no_product;
      }
      return time;
    };
    if (now_ >= tally_.time) return work(0) > 0;
    if (setup_ != n) {
      const double time = plant_.setup_time(setup_, n) * plant_.working_share();
      if (!fits(time > 0 && plant_.spec().idle_keeps_setup ? time : time + least))
        return work(1) == 0;
      tally_.setup_cost += plant_.setup_cost(std::exchange(setup_, n), n);
      tally_.setup_time += work(time);
      if (time > 0) return order_.kind == Order::Kind::make;
    }
    if (!fits(least)) return work(1) > 0 && setup_ == n;
    const double wanted = std::min(order_.quantity, order_.up_to - stock_[n]);
    const double time_left = std::min(end, order_.wake_time) - now_;
    const double units = plant_.whole_units() ? 1 : std::min(wanted, time_left / unit_time(n));
    const bool woken = !plant_.whole_units() && units < wanted && order_.wake_time < end;
    stock_[n] = units == order_.up_to - stock_[n] ? order_.up_to : stock_[n] + units;
    order_.quantity -= units;
    tally_.products[n].made += units;
    tally_.production_time += work(units * unit_time(n));
    return units < wanted && setup_ == n && !woken;
  }

  /// Returns how much passed before the tapes' end.
  double pass_time(double until) {
    const double start = now_;
    over_ = until > tally_.time;
    until = std::min(until, tally_.time);
    for (; customers_[next_].time <= until; ++next_) serve(customers_[next_]);
    hold_until(until);
    return now_ - start;
  }

  void serve(const CustomerOrder& customer) {
    const auto [time, size, n] = customer;
    hold_until(time);
    const double missing = std::max(0.0, size - std::max(0.0, stock_[n]));
    tally_.products[n].demanded += size;
    tally_.products[n].short_units += missing;
    if (missing > 0) ran_short_[n] = true;
    const double before =
        std::exchange(stock_[n], stock_[n] - (plant_.backorders() ? size : size - missing));
    if (plant_.planned_in_periods()) {  // the period is charged on what is left
      tally_.products[n].stock_time += std::max(0.0, stock_[n]) - std::max(0.0, before);
      tally_.products[n].backlog_time += std::max(0.0, -stock_[n]) - std::max(0.0, -before);
    }
    woken_ |=
        !order_.wake_levels.empty() && n != order_.product && stock_[n] <= order_.wake_levels[n];
    woken_ |= order_.kind == Order::Kind::idle && n == setup_ && !plant_.lots();
  }

  void hold_until(double time) {
    const double duration = time - now_;
    const double period_ends = std::floor(time) - std::floor(now_);
    for (int n = 0; n < plant_.size(); ++n) {
      const double before = std::exchange(stock_[n], stock_[n] + inflow_[n] * duration);
      const auto held = [&](double sign) {
        return plant_.periodic() ? period_ends * std::max(0.0, sign * stock_[n])
                                 : area_above_zero(sign * before, sign * stock_[n], duration);
      };
      tally_.products[n].made += inflow_[n] * duration;
      tally_.products[n].stock_time += held(1);
      tally_.products[n].backlog_time += held(-1);
    }
    now_ = time;
  }

  const Plant& plant_;
  Tally tally_;
  std::vector<double> stock_;
  std::vector<double> inflow_;
  std::vector<bool> ran_short_;
  std::vector<CustomerOrder> customers_;
  std::size_t next_ = 0;
  double now_ = 0;
  double run_made_ = 0;
  int setup_;
  int joint_run_ = alone;
  Order order_;
  bool needs_setup_ = false;
  bool woken_ = false;
  bool over_ = false;
};

}  // namespace

Tally simulate_plainly(const Plant& plant, const Policy& policy,
                       const std::vector<DemandTape>& tapes, bool ask_every_epoch,
                       const std::function<void(double, const Tally&)>& before_each_order) {
  return PlainLine(plant, tapes).run(*policy.clone(), ask_every_epoch, before_each_order);
}

}  // namespace selsp::test
