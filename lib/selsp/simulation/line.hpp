#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "selsp/policy/policy.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp {

/// The simulator: one replication of a policy on a plant. It carries out whole orders. A customer
/// costs it one subtraction and one comparison, and a unit made costs nothing, so its time does not
/// grow with the size of the lots.
class Line {
 public:
  /// The plant must outlive the line.
  Line(const Plant& plant, const Policy& policy, std::vector<double> stock);

  /// Runs to the end of the tape. Work in progress goes on with the next one. False if the policy
  /// had to be asked more than `most_decisions` times, which leaves the line of no further use.
  bool run(const DemandTape& tape, double most_decisions = unlimited);

  /// Since the start.
  [[nodiscard]] double decisions() const { return static_cast<double>(decisions_); }
  /// The tally, but a product that was never in stock has lost just its mean demand. That has the
  /// same expectation, and is right however rare its customers are.
  [[nodiscard]] Tally smoothed_tally() const;

  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// At the end of the last tape.
  [[nodiscard]] const std::vector<double>& stock() const { return stock_; }
  /// Ends a warm-up.
  void clear_tally();

 private:
  enum class Phase { free, idling, setting_up, making, flowing, making_lot };

  /// The alarm of a stock that nobody watches: it rings for shortages only.
  static constexpr double no_alarm = -1e-9;

  void start_order();
  void start_making();
  // Each returns false if the tape ends first.
  bool idle();
  bool set_up();
  bool make();

  // deliveries.cpp: the orders of plants beyond lost sales in whole units at fixed times. They look
  // at every customer for the product being made, where `make` skips them.
  void start_general_order(const Situation& situation);
  void start_flowing();
  bool flow();
  bool make_lot();
  [[nodiscard]] double planned_units() const;
  void close_up();
  void deliver_until(double time);
  void deliver_flow(double units, double time);
  void receive(int product, double units, double first_time, double unit_time);
  double drawn_time(double mean, double cv);

  [[nodiscard]] Situation situation_at(double time) const {
    return {setup_, stock_, tape_start_ + time, joint_run_, plant_->lots()};
  }
  /// Moves the clock on through a setup that ends at `first_unit` and the production after it.
  void book_busy_time(double until, double first_unit) {
    first_unit = std::clamp(first_unit, now_, until);
    tally_.setup_time += first_unit - now_;
    tally_.production_time += until - first_unit;
    now_ = until;
  }

  /// Serves customers up to `time`, and stops after one who leaves a stock at or below its alarm.
  const CustomerOrder* serve_until(double time);
  /// When `Making`, it also stops at `end`, which customers delay.
  template <bool Making>
  const CustomerOrder* serve_until(double latest, double& end);
  /// Books the shortage, if any; true if the policy asked to be woken.
  bool handle_alarm(const CustomerOrder& customer);
  void book_shortage(const CustomerOrder& customer, double units);

  void set_alarms();

  const Plant* plant_;
  bool general_;
  std::unique_ptr<Policy> policy_;
  Tally tally_;
  std::vector<double> stock_;
  std::vector<double> alarms_;
  std::vector<double> delays_;  ///< The unit time for the product being made, 0 for the others.
  bool alarms_raised_ = false;
  std::int64_t decisions_ = 0;

  int setup_;
  int joint_run_ = alone;
  Order order_;
  Phase phase_ = Phase::free;
  bool woken_ = false;

  double unit_start_ = 0;  ///< Of the first unit not yet delivered.
  // For general orders.
  double unit_time_ = 0;    ///< As drawn.
  double paced_units_ = 0;  ///< That are left to be made at that pace.
  double stop_time_ = 0;    ///< Of a lot, or of a flow that is to be interrupted.
  std::vector<double> short_at_last_lot_;
  std::optional<RandomStream> timing_;

  // Times count from the start of the current tape, which keeps them small and precise.
  double now_ = 0;
  double tape_start_ = 0;
  double tape_end_ = 0;
  const CustomerOrder* next_customer_ = nullptr;
};

template <bool Making>
inline const CustomerOrder* Line::serve_until(double latest, double& end) {
  double* const stock = stock_.data();
  const double* const alarms = alarms_.data();
  const double* const delays = delays_.data();
  const CustomerOrder* customer = next_customer_;
  double moving_end = end;
  bool alarm = false;
  while (customer->time <= latest && (!Making || customer->time <= moving_end)) {
    const int n = customer->product;
    const double size = customer->size;
    ++customer;
    if constexpr (Making) moving_end += delays[n] * size;
    if ((stock[n] -= size) <= alarms[n]) [[unlikely]] {
      alarm = true;
      break;
    }
  }
  end = moving_end;
  next_customer_ = customer;
  return alarm ? customer - 1 : nullptr;
}

inline const CustomerOrder* Line::serve_until(double time) {
  return serve_until<false>(time, time);
}

inline void Line::book_shortage(const CustomerOrder& customer, double units) {
  Tally::PerProduct& tally = tally_.products[customer.product];
  const double unit_time_to_end = units * (tape_end_ - customer.time);
  tally.short_units += units;
  tally.stock_time += unit_time_to_end;
  if (plant_->backorders()) {
    tally.backlog_time += unit_time_to_end;
  } else {
    stock_[customer.product] += units;
  }
}

inline bool Line::handle_alarm(const CustomerOrder& customer) {
  const int n = customer.product;
  book_shortage(customer, std::min<double>(customer.size, std::max(0.0, -stock_[n])));
  return !order_.wake_levels.empty() && n != order_.product && stock_[n] <= order_.wake_levels[n];
}

}  // namespace selsp
