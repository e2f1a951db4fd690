#include "selsp/simulation/line.hpp"

#include <utility>

#include "selsp/policy/admissible.hpp"
#include "selsp/policy/lasting_choices.hpp"

namespace selsp {

Line::Line(const Plant& plant, std::vector<double> stock, int setup)
    : state_{.plant = &plant,
             .tally = Tally(plant.size()),
             .stock = std::move(stock),
             .alarms = std::vector<double>(plant.size(), LineState::no_alarm),
             .setup = setup},
      units_(plant),
      has_lot_rules_(plant.has_lot_rules()) {
  if (plant.rests()) rests_.emplace(plant);
  if (plant.planned_in_periods()) {
    periods_.emplace();
    state_.own_period = 1;
  } else if (!UnitRuns::serves(plant)) {
    general_.emplace(plant);
  }
}

void Line::start_at(double time) {
  state_.tape_start = state_.plant->periodic() ? std::floor(time) : time;
  first_moment_ = time - state_.tape_start;
}

void Line::clear_tally() {
  if (general_) general_->forget_shortages(state_.tally);
  state_.tally = Tally(state_.plant->size());
}

Tally Line::smoothed_tally() const {
  const Plant& plant = *state_.plant;
  Tally smoothed = state_.tally;
  for (int n = 0; n < plant.size() && !plant.backorders(); ++n) {
    Tally::PerProduct& product = smoothed.products[n];
    if (product.made > 0 || stock()[n] > 0 || product.short_units < (1 - 1e-9) * product.demanded)
      continue;
    product.short_units = product.demanded = plant[n].demand_mean * smoothed.time;
    product.stock_time = 0;
  }
  return smoothed;
}

void Line::begin_tape(const DemandTape& tape) {
  const double last_duration = std::exchange(state_.tape_end, tape.duration);
  state_.tape_start += last_duration;
  state_.unit_start -= last_duration;
  state_.now = std::exchange(first_moment_, 0);
  state_.work_end = tape.duration;
  state_.next_customer = tape.orders.data();
  if (general_) general_->begin_tape(tape, last_duration);
  // As if every customer were served and nothing made; shortages and deliveries correct it.
  state_.tally.time += tape.duration;
  for (int n = 0; n < state_.plant->size(); ++n) {
    Tally::PerProduct& product = state_.tally.products[n];
    product.demanded += tape.units[n];
    product.stock_time += std::max(0.0, stock()[n]) * tape.duration - tape.unit_time_to_end[n] -
                          state_.own_period * tape.units[n];
    product.backlog_time += std::max(0.0, -stock()[n]) * tape.duration;
  }
}

[[gnu::flatten]] bool Line::run(const DemandTape& tape, Policy& policy, double most_decisions) {
  const auto last_decision = decisions_ + static_cast<std::int64_t>(std::min(most_decisions, 1e18));
  const bool plain_units = !general_ && !periods_ && !has_lot_rules_;
  auto* const lasting = plain_units ? dynamic_cast<LastingChoices*>(&policy) : nullptr;
  state_.watches_own_stock = lasting != nullptr;
  begin_tape(tape);
  while (work(&policy)) {
    if (decisions_ == last_decision) [[unlikely]]
      return false;
    const Situation situation = state_.situation_at(state_.now);
    const int last_product = state_.order.product;
    // A copy would stall on the fresh stores.
    new (&state_.order) Order(lasting != nullptr ? lasting->decide_for_longer(situation)
                                                 : policy.decide(situation));
    start_order(situation, last_product);
  }
  return true;
}

void Line::start(const Order& order) {
  start_order(state_.situation_at(state_.now), std::exchange(state_.order, order).product);
}

Order Line::fitted(Order order) const {
  const Situation situation = state_.situation_at(state_.now);
  make_admissible(order, *state_.plant, situation);
  const bool goes_on =
      order.product == state_.order.product && order.product == situation.running();
  fit_to_lot_rule(order, *state_.plant, situation, goes_on ? state_.run_made : 0);
  return order;
}

bool Line::proceed(Policy* looker) { return work(looker); }

inline bool Line::work(Policy* looker) {
  if (rests_ || has_lot_rules_) [[unlikely]]
    return work_on_shop_floor(looker);
  return carry_on(looker);
}

// The policy is asked only on working days, and only when the run may end.
bool Line::work_on_shop_floor(Policy* looker) {
  for (;;) {
    if (rests_ && state_.phase != Phase::idling && rests_->look_ahead(state_)) {
      if (!rest()) return false;
    } else if (state_.phase != Phase::free) {
      if (carry_on(looker)) continue;
      if (state_.phase == Phase::idling || state_.work_end == state_.tape_end) return false;
      state_.now = state_.work_end;
    } else if (const double shortfall = run_shortfall(state_); shortfall > 0) {
      state_.order = Order::make(state_.setup, shortfall);
      set_alarms();
      begin_work(state_.situation_at(state_.now), state_.setup);
    } else {
      return true;
    }
  }
}

bool Line::rest() {
  if (!rests_ || !rests_->pass(state_)) return false;
  state_.unit_start += rests_->length();
  state_.woken |= rests_->woken();
  if (general_) general_->resume(state_, rests_->length(), rests_->woken());
  if (periods_ && (rests_->woken() || state_.order.wake_time <= state_.tape_start + state_.now))
    state_.phase = Phase::free;
  return true;
}

inline bool Line::carry_on(Policy* looker) {
  const Phase& phase = state_.phase;
  if (phase == Phase::idling) return idle();
  if (phase == Phase::setting_up && !set_up()) return false;
  if (phase == Phase::making) return units_.make(state_);
  if (phase == Phase::in_period) return periods_->work(state_);
  if (phase == Phase::free || !general_) return true;
  return phase == Phase::flowing ? general_->flow(state_) : general_->make_lot(state_, looker);
}

inline void Line::start_order(const Situation& situation, int last_product) {
  const Plant& plant = *state_.plant;
  Order& order = state_.order;
  ++decisions_;
  make_admissible(order, plant, situation);
  // A time that has come would wake the policy for ever; the next epoch is the nearest sense.
  if (order.wake_time <= situation.time) [[unlikely]] {
    order = admissible(Order::one_epoch(order.product, state_.setup), plant, situation);
  }
  if (has_lot_rules_) [[unlikely]] {
    const bool goes_on = order.product == last_product && order.product == situation.running();
    fit_to_lot_rule(order, plant, situation, goes_on ? state_.run_made : 0);
  }
  set_alarms();
  if (order.kind == Order::Kind::idle) {
    if (!plant.spec().idle_keeps_setup) {
      state_.setup = no_product;
      state_.joint_run = alone;
    }
    state_.phase = Phase::idling;
    return;
  }
  if (order.product != last_product || plant.lots() || order.joint_run != state_.joint_run)
    state_.begin_run();
  begin_work(situation, last_product);
}

inline void Line::begin_work(const Situation& situation, int last_product) {
  if (general_) return general_->start(state_, situation);
  periods_ ? periods_->start(state_, last_product) : UnitRuns::start(state_);
}

inline void Line::set_alarms() {
  if (!state_.order.wake_levels.empty()) {
    std::ranges::transform(state_.order.wake_levels, state_.alarms.begin(),
                           [](double level) { return std::max(LineState::no_alarm, level); });
    if (state_.order.product != no_product)
      state_.alarms[state_.order.product] = LineState::no_alarm;
  } else if (state_.alarms_raised) {
    std::ranges::fill(state_.alarms, LineState::no_alarm);
  }
  state_.alarms_raised = !state_.order.wake_levels.empty();
}

inline bool Line::idle() {
  const double wake_time = state_.order.wake_time - state_.tape_start;
  const bool any_customer = state_.order.wake_levels.empty() && wake_time == unlimited;
  double until = any_customer ? state_.next_customer->time : wake_time;
  const int kept = state_.plant->lots() ? no_product : state_.setup;
  if (kept != no_product) state_.alarms[kept] = unlimited;
  // The policy is asked only once all customers of that same moment have been served.
  while (const CustomerOrder* customer = state_.serve_until(std::min(until, state_.tape_end))) {
    if (state_.handle_alarm(*customer) || customer->product == kept) until = customer->time;
  }
  if (until > state_.tape_end) return false;
  if (kept != no_product) state_.alarms[kept] = LineState::no_alarm;
  state_.now = until;
  state_.phase = Phase::free;
  return true;
}

inline bool Line::set_up() {
  const double until = std::min(state_.unit_start, state_.work_end);
  while (const CustomerOrder* customer = state_.serve_until(until))
    state_.woken |= state_.handle_alarm(*customer);
  state_.book_busy_time(until, until);
  if (state_.unit_start > state_.work_end) return false;
  const bool done = state_.order.kind == Order::Kind::set_up || state_.woken ||
                    state_.order.wake_time <= state_.tape_start + state_.now;
  state_.phase = Phase::free;
  if (!done) general_ ? general_->start_flowing(state_) : UnitRuns::start_making(state_);
  return true;
}

}  // namespace selsp
