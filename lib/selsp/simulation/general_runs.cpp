#include "selsp/simulation/general_runs.hpp"

#include "selsp/policy/admissible.hpp"

namespace selsp {
namespace {

double planned_units(const LineState& line) {
  return std::min(
      {line.order.up_to - line.stock[line.setup], line.order.quantity, Plant::max_quantity});
}

// Whole units arrive each at its end, a flow all along, and a lot at once, with a unit time of 0.
// The first of them go to the backorders.
void receive(LineState& line, int product, double units, double first_time, double unit_time) {
  const auto unit_time_to_end = [&](double count) {
    // Periodic stock counts at the period's end, however late in the period it came.
    if (line.plant->periodic())
      return count * (line.tape_end + 1 - std::ceil(first_time + units * unit_time - 1e-9));
    return count * (line.tape_end - first_time -
                    0.5 * unit_time * (count + (line.plant->whole_units() ? 1 : 0)));
  };
  Tally::PerProduct& tally = line.tally.products[product];
  const double to_backorders = unit_time_to_end(std::clamp(-line.stock[product], 0.0, units));
  line.book_output(
      product, units,
      line.plant->lots() ? line.now : first_time + (line.plant->whole_units() ? unit_time : 0));
  tally.stock_time += unit_time_to_end(units) - to_backorders;
  tally.backlog_time -= to_backorders;
  line.stock[product] += units;
}

/// A stock left a rounding error short of its level would get a run of its own.
void close_up(LineState& line) {
  if (std::abs(line.order.up_to - line.stock[line.setup]) <
      1e-9 * (1 + std::abs(line.stock[line.setup])))
    line.stock[line.setup] = line.order.up_to;
}

}  // namespace

GeneralRuns::GeneralRuns(const Plant& plant) : short_at_last_lot_(plant.size()) {
  if (plant.has_random_times()) timing_.emplace(StreamKey(0, Purpose::sampling));
}

void GeneralRuns::begin_tape(const DemandTape& tape, double last_duration) {
  stop_time_ -= last_duration;
  if (timing_) timing_.emplace(tape.timing_key);
}

void GeneralRuns::forget_shortages(const Tally& tally) {
  for (std::size_t n = 0; n < short_at_last_lot_.size(); ++n)
    short_at_last_lot_[n] -= tally.products[n].short_units;
}

double GeneralRuns::drawn_time(double mean, double cv) {
  if (cv == 0 || !timing_) return mean;
  return mean * cv * cv * timing_->gamma(1 / (cv * cv));
}

void GeneralRuns::start(LineState& line, const Situation& situation) {
  const Product& product = (*line.plant)[line.order.product];
  const Changeover changeover = changeover_for(line.order, *line.plant, situation);
  const double share = line.plant->working_share();
  if (line.order.joint_run == alone ? line.order.product != situation.running()
                                    : line.order.joint_run != line.joint_run)
    line.book_setup(changeover.cost);
  line.unit_start = line.now + drawn_time(share * changeover.time, product.setup_time_cv);
  line.setup = line.order.product;
  line.joint_run = line.order.joint_run;
  line.woken = false;
  stop_time_ = line.order.wake_time - line.tape_start;
  if (line.plant->whole_units()) {
    line.order.up_to = std::ceil(line.order.up_to);
    line.order.quantity = std::ceil(line.order.quantity);
  }
  if (line.plant->lots() && line.order.kind == Order::Kind::make) {
    const double lot = planned_units(line);
    line.order.quantity = lot;
    const double busy =
        drawn_time(share * lot * product.unit_time, product.unit_time_cv / std::sqrt(lot));
    stop_time_ = line.order.slot > 0 ? line.now + share * line.order.slot : line.unit_start + busy;
    line.phase = Phase::making_lot;
  } else if (changeover.time > 0) {
    line.phase = Phase::setting_up;
  } else {
    start_flowing(line);
  }
}

void GeneralRuns::resume(LineState& line, double rest, bool woken) {
  if (line.phase == Phase::making_lot) {
    stop_time_ += rest;
  } else if (woken) {
    stop_time_ = std::min(stop_time_, line.now);
  }
}

bool GeneralRuns::make_lot(LineState& line, Policy* looker) {
  for (;;) {
    const double look_time = line.order.look_time - line.tape_start;
    const double until = std::max(line.now, std::min({stop_time_, look_time, line.work_end}));
    while (const CustomerOrder* customer = line.serve_until(until)) line.handle_alarm(*customer);
    line.book_busy_time(until, line.unit_start);
    if (until >= stop_time_) break;
    if (until < look_time) return false;
    line.order.look_time = looker != nullptr ? looker->look(line.situation_at(until)) : unlimited;
  }
  Tally::PerProduct& tally = line.tally.products[line.setup];
  const bool late = line.plant->backorders() ? line.stock[line.setup] < LineState::no_alarm
                                             : tally.short_units > short_at_last_lot_[line.setup];
  short_at_last_lot_[line.setup] = tally.short_units;
  tally.lots += 1;
  tally.late_lots += late ? 1 : 0;
  // A lot that ends just with a period is received after that period's demand.
  receive(line, line.setup, line.order.quantity,
          line.plant->periodic() ? std::floor(line.now) + 0.5 : line.now, 0);
  close_up(line);
  line.phase = Phase::free;
  return true;
}

void GeneralRuns::start_flowing(LineState& line) {
  const Product& product = (*line.plant)[line.setup];
  double mean = product.unit_time;
  if (line.joint_run != alone) {
    const JointRun& run = line.plant->spec().joint_runs[line.joint_run];
    mean = run.unit_times[run.place_of(line.setup)] * line.plant->time_stretch();
  }
  mean *= line.plant->working_share();
  // A flow draws one pace for all that is planned, and another for what is sold meanwhile. Whole
  // units draw their times one by one near a stock of 0 and near the run's end; far from both, only
  // the sum of a few dozen's times can tell.
  constexpr double least_distance = 32;
  const double distance = std::min(planned_units(line), std::abs(line.stock[line.setup]));
  paced_units_ = line.plant->whole_units() ? std::max(1.0, std::floor(distance / least_distance))
                                           : planned_units(line);
  if (product.unit_time_cv == 0) paced_units_ = unlimited;
  unit_time_ = drawn_time(mean, product.unit_time_cv / std::sqrt(paced_units_));
  unit_time_ = std::max(unit_time_, 1e-9 * mean);
  // So that, whatever the rounding, a unit that ends with a period comes before its demand.
  if (line.plant->whole_units() && line.plant->periodic()) unit_time_ *= 1 - 1e-9;
  line.phase = Phase::flowing;
}

/// Receives `units` of the product being made, the last at `time`, and its partner's share.
void GeneralRuns::deliver_flow(LineState& line, double units, double time) {
  if (line.joint_run != alone) {
    const JointRun& run = line.plant->spec().joint_runs[line.joint_run];
    const int partner = run.partner_of(line.setup);
    const double ratio =
        run.unit_times[run.place_of(partner)] / run.unit_times[run.place_of(line.setup)];
    receive(line, partner, units / ratio, line.unit_start, unit_time_ * ratio);
  }
  receive(line, line.setup, units, line.unit_start, unit_time_);
  line.order.quantity -= units;
  paced_units_ -= units;
  line.unit_start = time;
}

void GeneralRuns::deliver_until(LineState& line, double time) {
  const double units = (time - line.unit_start) / unit_time_;
  if (!line.plant->whole_units()) return deliver_flow(line, units, time);
  const double finished =
      std::clamp(std::floor(units), 0.0, std::min(paced_units_, planned_units(line)) - 1);
  deliver_flow(line, finished, line.unit_start + finished * unit_time_);
}

bool GeneralRuns::flow(LineState& line) {
  const bool whole = line.plant->whole_units();
  const int partner = line.joint_run == alone
                          ? line.setup
                          : line.plant->spec().joint_runs[line.joint_run].partner_of(line.setup);
  line.alarms[line.setup] = line.alarms[partner] = unlimited;
  for (;;) {
    const double until_stop = std::max(0.0, stop_time_ - line.unit_start) / unit_time_;
    const double wanted = planned_units(line);
    const double units = std::min(std::min(paced_units_, wanted),
                                  whole ? std::max(1.0, std::ceil(until_stop)) : until_stop);
    const double end = units == until_stop ? std::max(stop_time_, line.unit_start)
                                           : line.unit_start + units * unit_time_;

    if (const CustomerOrder* customer = line.serve_until(std::min(end, line.work_end))) {
      const int n = customer->product;
      if (n == line.setup || n == partner) {
        line.stock[n] += customer->size;
        deliver_until(line, customer->time);
        line.stock[n] -= customer->size;
      }
      if (line.handle_alarm(*customer)) stop_time_ = std::min(stop_time_, customer->time);
      continue;
    }
    if (end > line.work_end) {
      deliver_until(line, line.work_end);
      line.book_busy_time(line.work_end, line.now);
      return false;
    }
    deliver_flow(line, units, end);
    close_up(line);
    if (units == wanted || end >= stop_time_ || planned_units(line) <= 0) break;
    if (paced_units_ <= 0) start_flowing(line);
  }
  line.alarms[line.setup] = line.alarms[partner] = LineState::no_alarm;
  line.book_busy_time(line.unit_start, line.now);
  line.phase = Phase::free;
  return true;
}

}  // namespace selsp
