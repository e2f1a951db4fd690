#include "selsp/simulation/period_runs.hpp"

#include "selsp/plant/lot_sizes.hpp"
#include "selsp/plant/periods.hpp"

namespace selsp {

void PeriodRuns::start(LineState& line, int last_product) {
  if (line.tape_start + line.now != free_since_) used_ = line.now - std::floor(line.now);
  if (line.plant->whole_units()) {
    line.order.up_to = std::ceil(line.order.up_to);
    line.order.quantity = std::ceil(line.order.quantity);
  }
  if (last_product == line.order.product && line.setup != last_product) line.begin_run();
  line.phase = Phase::in_period;
}

bool PeriodRuns::fill_period(LineState& line) {
  const Plant& plant = *line.plant;
  Order& order = line.order;
  const int product = order.product;
  const double unit_time = plant.spec().products[product].unit_time;
  const auto room_after = [&](double used) {
    const double room = room_in_period(used, unit_time, plant.whole_units());
    // Where the run must end with the period, it must be of an allowed size by then.
    if (plant.spec().idle_keeps_setup || !has_lot_rule(plant[product])) return room;
    return std::max(0.0, lot_within(plant[product], line.run_made + room) - line.run_made);
  };
  const auto log = [&](bool setup, double time) {
    const double start = line.tape_start + std::floor(line.now) + used_;
    if (line.log != nullptr) line.log->add_spell(setup, start, start + time);
  };
  const double period_start = std::floor(line.now);
  const double wake_time = order.wake_time - line.tape_start - period_start;

  if (line.setup != product) {
    const double time = plant.setup_time(line.setup, product) * plant.working_share();
    const bool carries_over = time > 0 && plant.spec().idle_keeps_setup;
    if (carries_over ? !fits_in_period(used_ + time) : room_after(used_ + time) == 0) return false;
    line.book_setup(plant.setup_cost(line.setup, product));
    log(true, time);
    line.tally.setup_time += time;
    line.setup = product;
    used_ += time;
    if (order.kind == Order::Kind::set_up || (time > 0 && used_ >= wake_time)) return true;
  }

  double& stock = line.stock[product];
  double until_woken = (wake_time - used_) / unit_time;
  if (plant.whole_units()) until_woken = std::max(1.0, std::ceil(until_woken));
  const double wanted = std::min(
      {order.up_to - stock, order.quantity, std::max(0.0, until_woken), Plant::max_quantity});
  const double units = std::min(wanted, room_after(used_));

  Tally::PerProduct& tally = line.tally.products[product];
  const double periods_left = line.tape_end - period_start;
  const double to_backorders = std::clamp(-stock, 0.0, units);
  line.book_output(product, units, period_start + used_);
  log(false, units * unit_time);
  tally.stock_time += (units - to_backorders) * periods_left;
  tally.backlog_time -= to_backorders * periods_left;
  line.tally.production_time += units * unit_time;
  stock = units == order.up_to - stock ? order.up_to : stock + units;
  order.quantity -= units;
  used_ += units * unit_time;
  return units == wanted;
}

bool PeriodRuns::end_period(LineState& line) {
  line.now = std::floor(line.now) + 1;
  used_ = 0;
  bool woken = line.order.wake_time <= line.tape_start + line.now;
  while (const CustomerOrder* customer = line.serve_until(line.now))
    woken |= line.handle_alarm(*customer);
  if (!line.plant->spec().idle_keeps_setup) line.setup = no_product;
  return woken || line.setup != line.order.product;
}

bool PeriodRuns::work(LineState& line) {
  for (bool done = false; !done;) {
    if (line.now >= line.work_end) return false;
    done = fill_period(line);
    if (done && used_ < 1 - period_slack) {
      line.now = std::floor(line.now) + used_;
    } else {
      done |= end_period(line);
    }
  }
  free_since_ = line.tape_start + line.now;
  line.phase = Phase::free;
  return true;
}

}  // namespace selsp
