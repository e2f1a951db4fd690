#include "support/plain_simulator.hpp"

#include <algorithm>

namespace selsp::test {
namespace {

class PlainLine {
 public:
  PlainLine(const Plant& plant, const std::vector<DemandTape>& tapes)
      : plant_(plant), tally_(plant.size()), stock_(plant.initial_stocks()) {
    for (const DemandTape& tape : tapes) {
      for (CustomerOrder customer : tape.orders) {
        customer.time += tally_.time;
        if (customer.size > 0) customers_.push_back(customer);
      }
      tally_.time += tape.duration;
    }
    customers_.push_back({unlimited, 0, 0});
  }

  Tally run(Policy& policy, bool ask_every_epoch) {
    while (now_ < tally_.time) {
      const Situation situation{setup_, stock_, now_};
      order_ = admissible(policy.decide(situation), plant_, situation);
      woken_ = false;
      while (epoch() && !ask_every_epoch && !woken_ &&
             now_ < std::min(order_.wake_time, tally_.time)) {
      }
    }
    return tally_;
  }

 private:
  /// False if it completes the order.
  bool epoch() {
    const int product = order_.product;
    if (order_.kind == Order::Kind::idle) {
      setup_ = no_product;
      pass_time(std::min(customers_[next_].time, order_.wake_time));
      return !order_.wake_levels.empty() || order_.wake_time < unlimited;
    }
    if (product != setup_) {
      const double duration = plant_.setup_time(setup_, product);
      tally_.setup_cost += plant_.setup_cost(setup_, product);
      setup_ = product;
      tally_.setup_time += pass_time(now_ + duration);
      if (duration > 0) return order_.kind == Order::Kind::make;
    }
    tally_.production_time += pass_time(now_ + plant_[product].unit_time);
    if (now_ == tally_.time) return false;
    tally_.products[product].made += 1;
    return (stock_[product] += 1) < order_.up_to && (order_.quantity -= 1) > 0;
  }

  /// Returns how much passed before the tapes' end.
  double pass_time(double until) {
    const double start = now_;
    until = std::min(until, tally_.time);
    for (; customers_[next_].time <= until; ++next_) {
      const auto [time, size, n] = customers_[next_];
      hold_until(time);
      tally_.products[n].demanded += size;
      tally_.products[n].lost += std::max(0.0, size - stock_[n]);
      stock_[n] = std::max(0.0, stock_[n] - size);
      woken_ |= !order_.wake_levels.empty() && n != setup_ && stock_[n] <= order_.wake_levels[n];
    }
    hold_until(until);
    return now_ - start;
  }

  void hold_until(double time) {
    for (int n = 0; n < plant_.size(); ++n)
      tally_.products[n].stock_time += stock_[n] * (time - now_);
    now_ = time;
  }

  const Plant& plant_;
  Tally tally_;
  std::vector<double> stock_;
  std::vector<CustomerOrder> customers_;
  std::size_t next_ = 0;
  double now_ = 0;
  int setup_ = no_product;
  Order order_;
  bool woken_ = false;
};

}  // namespace

Tally simulate_plainly(const Plant& plant, const Policy& policy,
                       const std::vector<DemandTape>& tapes, bool ask_every_epoch) {
  return PlainLine(plant, tapes).run(*policy.clone(), ask_every_epoch);
}

}  // namespace selsp::test
