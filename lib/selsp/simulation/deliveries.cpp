// The part of Line for lots, backorders, fractional quantities, random times and joint runs.

#include <cmath>

#include "selsp/policy/admissible.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/line.hpp"

namespace selsp {

double Line::drawn_time(double mean, double cv) {
  if (cv == 0 || !timing_) return mean;
  return mean * cv * cv * timing_->gamma(1 / (cv * cv));
}

void Line::start_general_order(const Situation& situation) {
  const Product& product = (*plant_)[order_.product];
  const Changeover changeover = changeover_for(order_, *plant_, situation);
  tally_.setup_cost += changeover.cost;
  unit_start_ = now_ + drawn_time(changeover.time, product.setup_time_cv);
  setup_ = order_.product;
  joint_run_ = order_.joint_run;
  woken_ = false;
  stop_time_ = order_.wake_time - tape_start_;
  if (plant_->whole_units()) {
    order_.up_to = std::ceil(order_.up_to);
    order_.quantity = std::ceil(order_.quantity);
  }
  if (plant_->lots() && order_.kind == Order::Kind::make) {
    const double lot = order_.quantity = planned_units();
    const double busy = drawn_time(lot * product.unit_time, product.unit_time_cv / std::sqrt(lot));
    stop_time_ = order_.slot > 0 ? now_ + order_.slot : unit_start_ + busy;
    phase_ = Phase::making_lot;
  } else if (changeover.time > 0) {
    phase_ = Phase::setting_up;
  } else {
    start_flowing();
  }
}

double Line::planned_units() const {
  return std::min({order_.up_to - stock_[setup_], order_.quantity, Plant::max_quantity});
}

// Whole units arrive each at its end, a flow all along, and a lot at once, with a unit time of 0.
// The first of them go to the backorders.
void Line::receive(int product, double units, double first_time, double unit_time) {
  const auto unit_time_to_end = [&](double count) {
    // Periodic stock counts at the period's end, however late in the period it came.
    if (plant_->periodic())
      return count * (tape_end_ + 1 - std::ceil(first_time + units * unit_time - 1e-9));
    return count *
           (tape_end_ - first_time - 0.5 * unit_time * (count + (plant_->whole_units() ? 1 : 0)));
  };
  Tally::PerProduct& tally = tally_.products[product];
  const double to_backorders = unit_time_to_end(std::clamp(-stock_[product], 0.0, units));
  tally.made += units;
  tally.stock_time += unit_time_to_end(units) - to_backorders;
  tally.backlog_time -= to_backorders;
  stock_[product] += units;
}

/// A stock left a rounding error short of its level would get a run of its own.
void Line::close_up() {
  if (std::abs(order_.up_to - stock_[setup_]) < 1e-9 * (1 + std::abs(stock_[setup_])))
    stock_[setup_] = order_.up_to;
}

bool Line::make_lot() {
  for (;;) {
    const double look_time = order_.look_time - tape_start_;
    const double until = std::max(now_, std::min({stop_time_, look_time, tape_end_}));
    while (const CustomerOrder* customer = serve_until(until)) handle_alarm(*customer);
    book_busy_time(until, unit_start_);
    if (until >= stop_time_) break;
    if (until < look_time) return false;
    order_.look_time = policy_->look(situation_at(until));
  }
  Tally::PerProduct& tally = tally_.products[setup_];
  const bool late = plant_->backorders() ? stock_[setup_] < no_alarm
                                         : tally.short_units > short_at_last_lot_[setup_];
  short_at_last_lot_[setup_] = tally.short_units;
  tally.lots += 1;
  tally.late_lots += late ? 1 : 0;
  // A lot that ends just with a period is received after that period's demand.
  receive(setup_, order_.quantity, plant_->periodic() ? std::floor(now_) + 0.5 : now_, 0);
  close_up();
  phase_ = Phase::free;
  return true;
}

void Line::start_flowing() {
  const Product& product = (*plant_)[setup_];
  const double mean = joint_run_ == alone
                          ? product.unit_time
                          : plant_->spec()
                                .joint_runs[joint_run_]
                                .unit_times[plant_->spec().joint_runs[joint_run_].place_of(setup_)];
  // A flow draws one pace for all that is planned, and another for what is sold meanwhile. Whole
  // units draw their times one by one near a stock of 0 and near the run's end; far from both, only
  // the sum of a few dozen's times can tell.
  constexpr double least_distance = 32;
  const double distance = std::min(planned_units(), std::abs(stock_[setup_]));
  paced_units_ = plant_->whole_units() ? std::max(1.0, std::floor(distance / least_distance))
                                       : planned_units();
  if (product.unit_time_cv == 0) paced_units_ = unlimited;
  unit_time_ = drawn_time(mean, product.unit_time_cv / std::sqrt(paced_units_));
  unit_time_ = std::max(unit_time_, 1e-9 * mean);
  phase_ = Phase::flowing;
}

/// Receives `units` of the product being made, the last at `time`, and its partner's share.
void Line::deliver_flow(double units, double time) {
  if (joint_run_ != alone) {
    const JointRun& run = plant_->spec().joint_runs[joint_run_];
    const int partner = run.partner_of(setup_);
    const double ratio =
        run.unit_times[run.place_of(partner)] / run.unit_times[run.place_of(setup_)];
    receive(partner, units / ratio, unit_start_, unit_time_ * ratio);
  }
  receive(setup_, units, unit_start_, unit_time_);
  order_.quantity -= units;
  paced_units_ -= units;
  unit_start_ = time;
}

void Line::deliver_until(double time) {
  const double units = (time - unit_start_) / unit_time_;
  if (!plant_->whole_units()) return deliver_flow(units, time);
  const double finished =
      std::clamp(std::floor(units), 0.0, std::min(paced_units_, planned_units()) - 1);
  deliver_flow(finished, unit_start_ + finished * unit_time_);
}

bool Line::flow() {
  const bool whole = plant_->whole_units();
  const int partner =
      joint_run_ == alone ? setup_ : plant_->spec().joint_runs[joint_run_].partner_of(setup_);
  alarms_[setup_] = alarms_[partner] = unlimited;
  for (;;) {
    const double until_stop = std::max(0.0, stop_time_ - unit_start_) / unit_time_;
    const double wanted = planned_units();
    const double units = std::min(std::min(paced_units_, wanted),
                                  whole ? std::max(1.0, std::ceil(until_stop)) : until_stop);
    const double end =
        units == until_stop ? std::max(stop_time_, unit_start_) : unit_start_ + units * unit_time_;

    if (const CustomerOrder* customer = serve_until(std::min(end, tape_end_))) {
      const int n = customer->product;
      if (n == setup_ || n == partner) {
        stock_[n] += customer->size;
        deliver_until(customer->time);
        stock_[n] -= customer->size;
      }
      if (handle_alarm(*customer)) stop_time_ = std::min(stop_time_, customer->time);
      continue;
    }
    if (end > tape_end_) {
      deliver_until(tape_end_);
      book_busy_time(tape_end_, now_);
      return false;
    }
    deliver_flow(units, end);
    close_up();
    if (units == wanted || end >= stop_time_ || planned_units() <= 0) break;
    if (paced_units_ <= 0) start_flowing();
  }
  alarms_[setup_] = alarms_[partner] = no_alarm;
  book_busy_time(unit_start_, now_);
  phase_ = Phase::free;
  return true;
}

}  // namespace selsp
