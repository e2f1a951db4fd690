#include "selsp/simulation/stepped_line.hpp"

#include <cmath>
#include <numeric>
#include <utility>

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

SteppedLine::SteppedLine(const Plant& plant, TapeFeed feed, std::vector<double> stock, int setup,
                         double time)
    : feed_(std::move(feed)),
      line_(plant, std::move(stock), setup),
      costs_(plant.size()),
      demands_(plant.size()),
      shortages_(plant.size()) {
  line_.start_at(time);
  next_tape();
  while (!line_.proceed(nullptr)) {
    line_.clear_tally();
    next_tape();
  }
  if (plant.rests()) charge(line_.state().now);  // what came before is no step's
}

void SteppedLine::next_tape() {
  if (tape_.use_count() != 1) tape_ = std::make_shared<DemandTape>();  // a copy still reads it
  feed_(tapes_, arrivals_, *tape_);
  ++tapes_;
  line_.begin_tape(*tape_);
  counted_ = tape_->orders.data();
  coming_ = tape_->unit_time_to_end;
  for (std::size_t n = 0; n < coming_.size(); ++n)
    coming_[n] += line_.state().own_period * tape_->units[n];
  charged_.assign(coming_.size(), 0);
  counted_shortages_ = charged_;
  charged_setups_ = 0;
}

// The tally has booked the present stocks, less all coming demand, to the tape's end. That part is
// taken out again.
void SteppedLine::charge(double until) {
  const LineState& line = line_.state();
  const Plant& plant = *line.plant;
  for (; counted_ != line.next_customer; ++counted_) {
    coming_[counted_->product] -= counted_->size * line.time_charged_after(*counted_);
    demands_[counted_->product] += counted_->size;
  }
  const double time_left = line.tape_end - (plant.periodic() ? std::floor(until) : until);
  for (int n = 0; n < plant.size(); ++n) {
    const Product& price = plant[n];
    const Tally::PerProduct& tally = line.tally.products[n];
    const double cost =
        price.unit_cost * tally.made + price.lost_sale_cost * tally.short_units +
        price.holding_cost *
            (tally.stock_time + coming_[n] - std::max(0.0, line.stock[n]) * time_left) +
        price.backorder_cost * (tally.backlog_time - std::max(0.0, -line.stock[n]) * time_left);
    costs_[n] += cost - std::exchange(charged_[n], cost);
    shortages_[n] += tally.short_units - std::exchange(counted_shortages_[n], tally.short_units);
  }
  if (line.order.product != no_product)
    costs_[line.order.product] +=
        line.tally.setup_cost - std::exchange(charged_setups_, line.tally.setup_cost);
}

SteppedLine::Step SteppedLine::step(const Order& order, Policy* looker) {
  const LineState& line = line_.state();
  Step step{.duration = -line.now};
  std::ranges::fill(costs_, 0.0);
  std::ranges::fill(demands_, 0.0);
  std::ranges::fill(shortages_, 0.0);
  const int asked = order.kind == Order::Kind::idle ? no_product : order.product;
  line_.start(order);
  const auto made = [&] { return asked == no_product ? 0 : line.tally.products[asked].made; };
  step.made = -made();
  while (!line_.proceed(looker)) {
    charge(line.tape_end);
    step.duration += line.tape_end;
    step.made += made();
    line_.clear_tally();  // which keeps its sums small beside one step's cost
    next_tape();
  }
  charge(line.now);
  return {std::accumulate(costs_.begin(), costs_.end(), 0.0), step.duration + line.now,
          step.made + made()};
}

}  // namespace selsp
