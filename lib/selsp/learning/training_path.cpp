#include "selsp/learning/training_path.hpp"

#include "selsp/core/error.hpp"
#include "selsp/exact/prices.hpp"

namespace selsp {

TimedEpoch timed_epoch(const Plant& plant, int setup, int product) {
  const double time = product == setup ? 0 : plant.setup_time(setup, product);
  const double cost = product == setup ? 0 : plant.setup_cost(setup, product);
  if (time > 0) return {cost, time, false};
  return {cost + plant[product].unit_cost, plant[product].unit_time, true};
}

TrainingPath::TrainingPath(const Plant& plant, const StockLimits& limits, const StreamKey& key,
                           double discount_rate, PathPosition position)
    : source_(plant),
      key_(key),
      discount_rate_(discount_rate),
      keeps_setup_(plant.spec().idle_keeps_setup),
      backorders_(plant.backorders()),
      at_(std::move(position)) {
  for (int setup = no_product; setup < plant.size(); ++setup) {
    for (int n = 0; n < plant.size(); ++n) {
      const auto [cost, duration, makes_unit] = timed_epoch(plant, setup, n);
      moves_.push_back({{cost, duration, std::exp(-discount_rate * duration)}, makes_unit});
    }
  }
  const Prices prices = Prices::of(plant, limits);
  for (int n = 0; n < plant.size(); ++n) {
    const Usage& price = prices.usage[n];
    rates_.push_back({price.stock_time, price.backlog_time, price.short_units + price.overflow,
                      -1.0 * limits.backlog(n)});
  }
  tape_.keeps_totals = false;
  source_.draw(key_.child(at_.tape), source_.tape_duration(), tape_);
  if (at_.customer >= tape_.orders.size() || !(at_.time >= 0 && at_.time <= tape_.duration)) {
    throw InputError("the checkpoint's position is not on its demand path");
  }
  next_ = &tape_.orders[at_.customer];
}

PathPosition TrainingPath::position() const {
  PathPosition position = at_;
  position.customer = next_ - tape_.orders.data();
  return position;
}

void TrainingPath::next_tape() {
  at_.time -= tape_.duration;
  source_.draw(key_.child(++at_.tape), tape_.duration, tape_);
  next_ = tape_.orders.data();
}

PathPosition first_position(const Plant& plant, const std::vector<double>& stocks,
                            const StockLimits& limits) {
  PathPosition position{.setup = plant.spec().initial_setup};
  for (int n = 0; n < plant.size(); ++n) {
    const double stock = std::clamp<double>(stocks[n], -limits.backlog(n), limits.caps[n]);
    position.stock.push_back(stock);
    position.holding_rate += stock * (stock < 0 ? -plant[n].backorder_cost : plant[n].holding_cost);
  }
  return position;
}

PathPosition low_start(const Plant& plant, const StockLimits& limits, const StreamKey& key,
                       std::int64_t number) {
  std::vector<double> stocks = plant.dead_stocks();
  if (number % 3 == 0) return first_position(plant, stocks, limits);
  RandomStream random(key.child(number));
  const double highest_share = random.uniform(0, 0.7);
  for (const int n : plant.by_name()) {
    // A third of the products are out of stock.
    const double share = random.uniform(-0.5, 1) * highest_share;
    if (plant[n].demand_mean > 0)
      stocks[n] = std::round(share * (share < 0 ? limits.backlog(n) : limits.caps[n]));
  }
  PathPosition position = first_position(plant, stocks, limits);
  const int product = plant.by_name()[random.below(plant.size())];
  position.setup = limits.caps[product] > 0 ? product : no_product;
  return position;
}

}  // namespace selsp
