#include "selsp/simulation/line.hpp"

#include <algorithm>
#include <cstdint>

namespace selsp {
namespace {

// Portable builds have no rounding instruction, and the library's functions are slow.
double round_down(double positive) {
  return static_cast<double>(static_cast<std::int64_t>(positive));
}
double round_up(double positive) {
  const double down = round_down(positive);
  return down < positive ? down + 1 : down;
}

constexpr double longest_run = 1e15;

}  // namespace

Line::Line(const Plant& plant, const Policy& policy)
    : plant_(&plant),
      policy_(policy.clone()),
      tally_(plant.size()),
      stock_(plant.initial_stocks()),
      alarms_(plant.size()) {}

void Line::run(const DemandTape& tape) {
  tape_end_ = tape.duration;
  next_customer_ = tape.orders.data();
  // As if every customer were served and nothing made; shortages and deliveries correct it.
  for (int n = 0; n < plant_->size(); ++n) {
    tally_.products[n].demanded += tape.units[n];
    tally_.products[n].stock_time += stock_[n] * tape_end_ - tape.unit_time_to_end[n];
  }
  for (;;) {
    if (phase_ == Phase::free) start_order();
    if (phase_ == Phase::idling && !idle()) break;
    if (phase_ == Phase::setting_up && !set_up()) break;
    if (phase_ == Phase::making && !make()) break;
  }
  tally_.time += tape_end_;
  tape_start_ += tape_end_;
  setup_end_ -= tape_end_;
  unit_start_ -= tape_end_;
  now_ = 0;
}

inline void Line::start_order() {
  const Situation situation{.setup = setup_, .stock = stock_, .time = tape_start_ + now_};
  order_ = admissible(policy_->decide(situation), *plant_, situation);
  // A time that has come would wake the policy for ever; the next epoch is the nearest sense.
  if (order_.wake_time <= situation.time) order_ = Order::one_epoch(order_.product, setup_);
  woken_ = false;
  set_alarms();
  if (order_.kind == Order::Kind::idle) {
    phase_ = Phase::idling;
  } else if (order_.product == setup_) {
    phase_ = Phase::making;
  } else {
    const double duration = plant_->setup_time(setup_, order_.product);
    tally_.setup_cost += plant_->setup_cost(setup_, order_.product);
    setup_end_ = now_ + duration;
    phase_ = duration > 0 ? Phase::setting_up : Phase::making;
  }
  setup_ = order_.product;
  unit_start_ = now_;
}

inline void Line::set_alarms() {
  if (!order_.wake_levels.empty()) {
    std::ranges::transform(order_.wake_levels, alarms_.begin(),
                           [](double level) { return level > 0 ? level : 0; });
    if (order_.product != no_product) alarms_[order_.product] = 0;
  } else if (alarms_raised_) {
    std::ranges::fill(alarms_, 0);
  }
  alarms_raised_ = !order_.wake_levels.empty();
}

inline const CustomerOrder* Line::serve_until(double time) {
  double* const stock = stock_.data();
  const double* const alarms = alarms_.data();
  const CustomerOrder* customer = next_customer_;
  for (; customer->time <= time; ++customer) {
    const double left = stock[customer->product] -= customer->size;
    if (left <= alarms[customer->product]) [[unlikely]] {
      next_customer_ = customer + 1;
      return customer;
    }
  }
  next_customer_ = customer;
  return nullptr;
}

inline void Line::lose(const CustomerOrder& customer, double units) {
  Tally::PerProduct& tally = tally_.products[customer.product];
  tally.lost += units;
  tally.stock_time += units * (tape_end_ - customer.time);
  stock_[customer.product] += units;
}

inline bool Line::handle_alarm(const CustomerOrder& customer) {
  const int n = customer.product;
  lose(customer, std::max(0.0, -stock_[n]));
  return !order_.wake_levels.empty() && n != setup_ && stock_[n] <= order_.wake_levels[n];
}

inline bool Line::idle() {
  const double wake_time = order_.wake_time - tape_start_;
  const bool any_customer = order_.wake_levels.empty() && wake_time == unlimited;
  const double until = any_customer ? next_customer_->time : wake_time;
  while (const CustomerOrder* customer = serve_until(std::min(until, tape_end_))) {
    if (!handle_alarm(*customer)) continue;
    now_ = customer->time;
    phase_ = Phase::free;
    return true;
  }
  if (until > tape_end_) return false;
  now_ = until;
  phase_ = Phase::free;
  return true;
}

inline bool Line::set_up() {
  const double until = std::min(setup_end_, tape_end_);
  while (const CustomerOrder* customer = serve_until(until)) woken_ |= handle_alarm(*customer);
  tally_.setup_time += until - now_;
  if (setup_end_ > tape_end_) return false;
  unit_start_ = now_ = setup_end_;
  const bool done =
      order_.kind == Order::Kind::set_up || woken_ || order_.wake_time <= tape_start_ + now_;
  phase_ = done ? Phase::free : Phase::making;
  return true;
}

inline void Line::deliver(double units) {
  const double unit_time = (*plant_)[setup_].unit_time;
  Tally::PerProduct& tally = tally_.products[setup_];
  tally.made += units;
  tally.stock_time += units * (tape_end_ - unit_start_ - 0.5 * unit_time * (units + 1));
  order_.quantity -= units;
  unit_start_ += units * unit_time;
}

// The level cannot be reached before the units now missing are made, so those are planned at once
// and credited ahead of time. The product's alarm is raised by the credit, so it rings only when
// a customer might find too little. What customers take meanwhile is planned in the next round.
inline bool Line::make() {
  const int product = setup_;
  const double unit_time = (*plant_)[product].unit_time;
  const auto finished_by = [&](double time) {
    return round_down((time - unit_start_) / unit_time);
  };
  double& stock = stock_[product];
  double& alarm = alarms_[product];
  const double wake_time = order_.wake_time - tape_start_;
  do {
    double planned = std::min({order_.up_to - stock, order_.quantity, longest_run});
    if (wake_time < unlimited) planned = std::min(planned, (wake_time - unit_start_) / unit_time);
    planned = woken_ ? 1 : round_up(std::max(planned, 1.0));
    stock += planned;
    alarm = planned;
    double end = unit_start_ + planned * unit_time;
    while (const CustomerOrder* customer = serve_until(std::min(end, tape_end_))) {
      if (customer->product == product) {
        alarm = std::max(0.0, planned - finished_by(customer->time));
        lose(*customer, std::max(0.0, alarm - stock));
      } else if (handle_alarm(*customer) && !woken_) {
        woken_ = true;
        const double cancelled = std::max(0.0, planned - finished_by(customer->time) - 1);
        planned -= cancelled;
        stock -= cancelled;
        alarm -= cancelled;
        end = unit_start_ + planned * unit_time;
      }
    }
    alarm = 0;
    if (end > tape_end_) {
      const double finished = std::min(planned - 1, finished_by(tape_end_));
      stock -= planned - finished;
      deliver(finished);
      tally_.production_time += tape_end_ - now_;
      return false;
    }
    deliver(planned);
  } while (stock < order_.up_to && order_.quantity > 0 && !woken_ && unit_start_ < wake_time);
  tally_.production_time += unit_start_ - now_;
  now_ = unit_start_;
  phase_ = Phase::free;
  return true;
}

}  // namespace selsp
