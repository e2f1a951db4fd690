#include "selsp/simulation/unit_runs.hpp"

#include <utility>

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

void UnitRuns::start(LineState& line) {
  const int before = std::exchange(line.setup, line.order.product);
  line.unit_start = line.now;
  if (line.setup != before) {
    line.unit_start += line.plant->setup_time(before, line.setup);
    line.book_setup(line.plant->setup_cost(before, line.setup));
  }
  // A run that nothing can call off takes its setup in its stride.
  const bool may_end_sooner = line.order.kind == Order::Kind::set_up || line.alarms_raised ||
                              line.order.wake_time < unlimited;
  if (may_end_sooner && line.unit_start > line.now) {
    line.woken = false;
    line.phase = Phase::setting_up;
  } else {
    start_making(line);
  }
}

void UnitRuns::start_making(LineState& line) {
  if (line.order.wake_time < unlimited) [[unlikely]] {
    const double time_left = line.order.wake_time - line.tape_start - line.unit_start;
    line.order.quantity = std::min(line.order.quantity,
                                   std::max(1.0, time_left / (*line.plant)[line.setup].unit_time));
  }
  round_up(line.order.up_to);
  round_up(line.order.quantity);
  line.phase = Phase::making;
}

// The units are added at the run's end. Until then each customer for the product moves the end on
// by the time that replacing the order takes, and the product's alarm sits below zero by the units
// known to be finished, so it rings only when a customer might find too little.
bool UnitRuns::make(LineState& line) {
  const int product = line.setup;
  const double unit_time = (*line.plant)[product].unit_time;
  const auto finished_by = [&](double time) {
    return round_down(std::max(0.0, time - line.unit_start) / unit_time);
  };
  double& stock = line.stock[product];
  double end = line.unit_start + (line.order.up_to - stock) * unit_time;
  double latest = std::min(line.tape_end, line.unit_start + line.order.quantity * unit_time);
  const auto end_with_unit_at = [&](double time) {
    line.order.quantity = std::min(line.order.quantity, finished_by(time) + 1);
    latest = std::min(latest, line.unit_start + line.order.quantity * unit_time);
  };
  const double own_alarm = line.watches_own_stock && line.alarms_raised
                               ? std::max(LineState::no_alarm, line.order.wake_levels[product])
                               : LineState::no_alarm;
  line.alarms[product] = own_alarm;
  delays_[product] = unit_time;
  while (const CustomerOrder* customer = line.serve_until<true>(latest, end, delays_.data())) {
    if (customer->product == product) {
      const double finished = finished_by(customer->time);
      const double lost = std::max(0.0, -finished - stock);
      line.alarms[product] = own_alarm - finished;
      line.book_shortage(*customer, lost);
      end -= lost * unit_time;
      if (stock + finished <= own_alarm) end_with_unit_at(customer->time);
    } else if (line.handle_alarm(*customer)) {
      end_with_unit_at(customer->time);
    }
  }
  delays_[product] = 0;
  line.alarms[product] = LineState::no_alarm;

  double units = std::min(line.order.up_to - stock, line.order.quantity);
  end = line.unit_start + units * unit_time;
  const bool done = end <= line.tape_end;
  if (!done) [[unlikely]] {
    end = line.tape_end;
    units = std::min(units - 1, finished_by(end));
  }
  line.book_busy_time(end, line.unit_start);
  Tally::PerProduct& tally = line.tally.products[product];
  line.book_output(product, units, line.unit_start + unit_time);
  tally.stock_time += units * (line.tape_end - line.unit_start - 0.5 * unit_time * (units + 1));
  stock += units;
  line.order.quantity -= units;
  line.unit_start += units * unit_time;
  if (done) line.phase = Phase::free;
  return done;
}

}  // namespace selsp
