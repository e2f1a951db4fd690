#include "selsp/simulation/line.hpp"

#include <algorithm>
#include <cstdint>
#include <new>
#include <utility>

#include "selsp/policy/admissible.hpp"
#include "selsp/policy/tally.hpp"

namespace selsp {
namespace {

// Portable builds have no rounding instruction, and the library's functions are slow.
double round_down(double positive) {
  return static_cast<double>(static_cast<std::int64_t>(positive));
}
void round_up(double& positive) {
  if (positive < 0x1p52 && round_down(positive) != positive) [[unlikely]]
    positive = round_down(positive) + 1;
}

}  // namespace

Line::Line(const Plant& plant, const Policy& policy, std::vector<double> stock)
    : plant_(&plant),
      general_(plant.backorders() || plant.lots() || !plant.whole_units() ||
               plant.has_random_times()),
      policy_(policy.clone()),
      tally_(plant.size()),
      stock_(std::move(stock)),
      alarms_(plant.size(), no_alarm),
      delays_(plant.size()),
      setup_(plant.spec().initial_setup),
      short_at_last_lot_(plant.size()) {
  if (plant.has_random_times()) timing_.emplace(StreamKey(0, Purpose::sampling));
}

void Line::clear_tally() {
  for (int n = 0; n < plant_->size(); ++n) short_at_last_lot_[n] -= tally_.products[n].short_units;
  tally_ = Tally(plant_->size());
}

Tally Line::smoothed_tally() const {
  Tally smoothed = tally_;
  for (int n = 0; n < plant_->size() && !plant_->backorders(); ++n) {
    Tally::PerProduct& product = smoothed.products[n];
    if (product.made > 0 || stock_[n] > 0 || product.short_units < (1 - 1e-9) * product.demanded)
      continue;
    product.short_units = product.demanded = (*plant_)[n].demand_mean * tally_.time;
    product.stock_time = 0;
  }
  return smoothed;
}

bool Line::run(const DemandTape& tape, double most_decisions) {
  const auto last_decision = decisions_ + static_cast<std::int64_t>(std::min(most_decisions, 1e18));
  tape_end_ = tape.duration;
  next_customer_ = tape.orders.data();
  if (timing_) timing_.emplace(tape.timing_key);
  // As if every customer were served and nothing made; shortages and deliveries correct it.
  for (int n = 0; n < plant_->size(); ++n) {
    tally_.products[n].demanded += tape.units[n];
    tally_.products[n].stock_time +=
        std::max(0.0, stock_[n]) * tape_end_ - tape.unit_time_to_end[n];
    tally_.products[n].backlog_time += std::max(0.0, -stock_[n]) * tape_end_;
  }
  for (;;) {
    if (phase_ == Phase::free) {
      if (++decisions_ > last_decision) [[unlikely]]
        return false;
      start_order();
    }
    if (phase_ == Phase::idling && !idle()) break;
    if (phase_ == Phase::setting_up && !set_up()) break;
    if (phase_ == Phase::making && !make()) break;
    if (phase_ == Phase::flowing && !flow()) break;
    if (phase_ == Phase::making_lot && !make_lot()) break;
  }
  tally_.time += tape_end_;
  tape_start_ += tape_end_;

  unit_start_ -= tape_end_;
  stop_time_ -= tape_end_;
  now_ = 0;
  return true;
}

inline void Line::start_order() {
  const Situation situation = situation_at(now_);
  const int last_product = order_.product;
  new (&order_) Order(policy_->decide(situation));  // a copy would stall on the fresh stores
  make_admissible(order_, *plant_, situation);
  // A time that has come would wake the policy for ever; the next epoch is the nearest sense.
  if (order_.wake_time <= situation.time) [[unlikely]] {
    order_ = admissible(Order::one_epoch(order_.product, setup_), *plant_, situation);
  }
  set_alarms();
  if (order_.kind == Order::Kind::idle) {
    if (!plant_->spec().idle_keeps_setup) {
      setup_ = no_product;
      joint_run_ = alone;
    }
    phase_ = Phase::idling;
    return;
  }
  tally_.products[order_.product].runs += order_.product != last_product || plant_->lots() ? 1 : 0;
  if (general_) return start_general_order(situation);
  const int before = std::exchange(setup_, order_.product);
  unit_start_ = now_;
  if (setup_ != before) {
    unit_start_ += plant_->setup_time(before, setup_);
    tally_.setup_cost += plant_->setup_cost(before, setup_);
  }
  // A run that nothing can call off takes its setup in its stride.
  const bool may_end_sooner =
      order_.kind == Order::Kind::set_up || alarms_raised_ || order_.wake_time < unlimited;
  if (may_end_sooner && unit_start_ > now_) {
    woken_ = false;
    phase_ = Phase::setting_up;
  } else {
    start_making();
  }
}

inline void Line::start_making() {
  if (order_.wake_time < unlimited) [[unlikely]] {
    const double time_left = order_.wake_time - tape_start_ - unit_start_;
    order_.quantity =
        std::min(order_.quantity, std::max(1.0, time_left / (*plant_)[setup_].unit_time));
  }
  round_up(order_.up_to);
  round_up(order_.quantity);
  phase_ = Phase::making;
}

inline void Line::set_alarms() {
  if (!order_.wake_levels.empty()) {
    std::ranges::transform(order_.wake_levels, alarms_.begin(),
                           [](double level) { return std::max(no_alarm, level); });
    if (order_.product != no_product) alarms_[order_.product] = no_alarm;
  } else if (alarms_raised_) {
    std::ranges::fill(alarms_, no_alarm);
  }
  alarms_raised_ = !order_.wake_levels.empty();
}

inline bool Line::idle() {
  const double wake_time = order_.wake_time - tape_start_;
  const bool any_customer = order_.wake_levels.empty() && wake_time == unlimited;
  double until = any_customer ? next_customer_->time : wake_time;
  const int kept = plant_->lots() ? no_product : setup_;
  if (kept != no_product) alarms_[kept] = unlimited;
  // The policy is asked only once all customers of that same moment have been served.
  while (const CustomerOrder* customer = serve_until(std::min(until, tape_end_))) {
    if (handle_alarm(*customer) || customer->product == kept) until = customer->time;
  }
  if (until > tape_end_) return false;
  if (kept != no_product) alarms_[kept] = no_alarm;
  now_ = until;
  phase_ = Phase::free;
  return true;
}

inline bool Line::set_up() {
  const double until = std::min(unit_start_, tape_end_);
  while (const CustomerOrder* customer = serve_until(until)) woken_ |= handle_alarm(*customer);
  tally_.setup_time += until - now_;
  if (unit_start_ > tape_end_) return false;
  now_ = unit_start_;
  const bool done =
      order_.kind == Order::Kind::set_up || woken_ || order_.wake_time <= tape_start_ + now_;
  phase_ = Phase::free;
  if (!done) general_ ? start_flowing() : start_making();
  return true;
}

// The units are added at the run's end. Until then each customer for the product moves the end on
// by the time that replacing the order takes, and the product's alarm sits below zero by the units
// known to be finished, so it rings only when a customer might find too little.
inline bool Line::make() {
  const int product = setup_;
  const double unit_time = (*plant_)[product].unit_time;
  const auto finished_by = [&](double time) {
    return round_down(std::max(0.0, time - unit_start_) / unit_time);
  };
  double& stock = stock_[product];
  double end = unit_start_ + (order_.up_to - stock) * unit_time;
  double latest = std::min(tape_end_, unit_start_ + order_.quantity * unit_time);
  delays_[product] = unit_time;
  while (const CustomerOrder* customer = serve_until<true>(latest, end)) {
    if (customer->product == product) {
      const double finished = finished_by(customer->time);
      const double lost = std::max(0.0, -finished - stock);
      alarms_[product] = no_alarm - finished;
      book_shortage(*customer, lost);
      end -= lost * unit_time;
    } else if (handle_alarm(*customer)) {
      order_.quantity = std::min(order_.quantity, finished_by(customer->time) + 1);
      latest = std::min(latest, unit_start_ + order_.quantity * unit_time);
    }
  }
  delays_[product] = 0;
  alarms_[product] = no_alarm;

  double units = std::min(order_.up_to - stock, order_.quantity);
  end = unit_start_ + units * unit_time;
  const bool done = end <= tape_end_;
  if (!done) [[unlikely]] {
    units = std::min(units - 1, finished_by(end = tape_end_));
  }
  book_busy_time(end, unit_start_);
  Tally::PerProduct& tally = tally_.products[product];
  tally.made += units;
  tally.stock_time += units * (tape_end_ - unit_start_ - 0.5 * unit_time * (units + 1));
  stock += units;
  order_.quantity -= units;
  unit_start_ += units * unit_time;
  if (done) phase_ = Phase::free;
  return done;
}

}  // namespace selsp
