#include "selsp/simulation/stepped_line.hpp"

#include <cmath>

#include "selsp/cyclic/common_cycle.hpp"

namespace selsp {

TapeFeed random_demand(std::shared_ptr<const DemandSource> source, const StreamKey& key,
                       double orders_per_tape) {
  const double duration = source->whole_periods(orders_per_tape / source->order_rate());
  return [source = std::move(source), key, duration](
             std::uint64_t index, DemandSource::Arrivals& arrivals, DemandTape& tape) {
    source->draw(key.child(index), duration, tape, arrivals);
  };
}

TapeFeed no_demand(const Plant& plant) {
  // Ever longer, so that any run takes few.
  return [products = plant.size(), first = std::ceil(100 * typical_cycle_time(plant))](
             std::uint64_t index, DemandSource::Arrivals& /*arrivals*/, DemandTape& tape) {
    tape.start(products, first * std::exp2(index), StreamKey(index, Purpose::sampling));
    tape.close();
  };
}

SteppedLine::SteppedLine(const Plant& plant, TapeFeed feed, std::vector<double> stock, int setup)
    : feed_(std::move(feed)), line_(plant, std::move(stock), setup) {
  next_tape();
}

void SteppedLine::next_tape() {
  if (tape_.use_count() != 1) tape_ = std::make_shared<DemandTape>();  // a copy still reads it
  feed_(tapes_, arrivals_, *tape_);
  ++tapes_;
  line_.begin_tape(*tape_);
  counted_ = tape_->orders.data();
  coming_savings_ = 0;
  const Plant& plant = *line_.state().plant;
  for (int n = 0; n < plant.size(); ++n)
    coming_savings_ += plant[n].holding_cost *
                       (tape_->unit_time_to_end[n] + line_.state().own_period * tape_->units[n]);
}

// The tally has booked the present stocks, less all coming demand, to the tape's end. That part is
// taken out again.
double SteppedLine::cost_on_tape(double until) {
  const LineState& line = line_.state();
  const Plant& plant = *line.plant;
  for (; counted_ != line.next_customer; ++counted_)
    coming_savings_ -=
        plant[counted_->product].holding_cost * counted_->size * line.time_charged_after(*counted_);
  const double time_left = line.tape_end - (plant.periodic() ? std::floor(until) : until);
  double cost = line.tally.setup_cost + coming_savings_;
  for (int n = 0; n < plant.size(); ++n) {
    const Product& price = plant[n];
    const Tally::PerProduct& tally = line.tally.products[n];
    cost += price.unit_cost * tally.made + price.lost_sale_cost * tally.short_units +
            price.holding_cost * (tally.stock_time - std::max(0.0, line.stock[n]) * time_left) +
            price.backorder_cost * (tally.backlog_time - std::max(0.0, -line.stock[n]) * time_left);
  }
  return cost;
}

SteppedLine::Step SteppedLine::step(const Order& order, Policy* looker) {
  const LineState& line = line_.state();
  Step step{.cost = -charged_, .duration = -line.now};
  line_.start(order);
  const int product = line.order.product;
  const auto made = [&] { return product == no_product ? 0 : line.tally.products[product].made; };
  step.made = -made();
  while (!line_.proceed(looker)) {
    step.cost += cost_on_tape(line.tape_end);
    step.duration += line.tape_end;
    step.made += made();
    line_.clear_tally();  // which keeps its sums small beside one step's cost
    next_tape();
  }
  charged_ = cost_on_tape(line.now);
  return {step.cost + charged_, step.duration + line.now, step.made + made()};
}

}  // namespace selsp
