#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "selsp/exact/stock_grid.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp {

/// All that is needed to take a training path up again.
struct PathPosition {
  std::uint64_t tape = 0;
  std::uint64_t customer = 0;  ///< The next one on that tape.
  double time = 0;             ///< From that tape's start.
  int setup = no_product;
  std::vector<double> stock;
  double holding_rate =
      0;  ///< Of stocks and backlogs. Kept, since summing it anew would round differently.

  bool operator==(const PathPosition&) const = default;
};

/// Choosing a product under a setup: its setup or a unit, or both if the setup takes no time.
struct TimedEpoch {
  double cost = 0;  ///< Without that of stocks and shortages.
  double duration = 0;
  bool makes_unit = false;
};

TimedEpoch timed_epoch(const Plant& plant, int setup, int product);

/// The sample path of a learner that must know the cost of every single epoch, which the simulator
/// never works out. It follows the Markov model, so backorders beyond the limits are priced and
/// dropped.
class TrainingPath {
 public:
  struct Epoch {
    double cost = 0;
    double duration = 0;
    double discount = 1;
  };

  /// Choosing a product under a setup.
  struct Move {
    Epoch epoch;
    bool makes_unit = false;
  };

  /// Throws InputError if the position is not on the path.
  TrainingPath(const Plant& plant, const StockLimits& limits, const StreamKey& key,
               double discount_rate, PathPosition position);

  [[nodiscard]] PathPosition position() const;
  [[nodiscard]] int setup() const { return at_.setup; }
  [[nodiscard]] const std::vector<double>& stock() const { return at_.stock; }

  /// Takes the setup and the stocks of `state`, and stays where it is in the demand.
  void jump_to(const PathPosition& state) {
    at_.setup = state.setup;
    std::ranges::copy(state.stock, at_.stock.begin());
    at_.holding_rate = state.holding_rate;
  }

  /// Takes one action, and calls `changed(product, stock)` for each stock that may have changed.
  template <class Changed>
  Epoch step(int action, Changed changed) {
    return action == no_product ? idle(changed) : work(action, move_for(action), changed);
  }

  // The same in parts, for a caller that repeats an action.
  [[nodiscard]] const Move& move_for(int action) const {
    return moves_[(at_.setup + 1) * at_.stock.size() + std::max(action, 0)];
  }

  template <class Changed>
  Epoch work(int action, const Move& move, Changed changed) {
    Epoch epoch = move.epoch;
    epoch.cost += at_.holding_rate * epoch.duration;
    at_.setup = action;
    at_.time += epoch.duration;
    for (;; next_tape()) {
      while (next_->time <= at_.time)
        epoch.cost += serve(*next_++, at_.time, at_.holding_rate, changed);
      if (at_.time < tape_.duration) [[likely]]
        break;
    }
    if (move.makes_unit) deliver(action, at_.holding_rate, changed);
    return epoch;
  }

  template <class Changed>
  Epoch idle(Changed changed) {
    while (next_->time > tape_.duration) next_tape();
    const double duration = next_->time - at_.time;
    const double holding = at_.holding_rate * duration;
    if (!keeps_setup_) at_.setup = no_product;
    at_.time = next_->time;
    return {holding + serve(*next_++, at_.time, at_.holding_rate, changed), duration,
            discount_rate_ > 0 ? std::exp(-discount_rate_ * duration) : 1};
  }

  /// Units of the product that is set up, as far as the present tape reaches. These are most of a
  /// training's steps. It holds the path's clock meanwhile, which can then stay in registers.
  class Run {
   public:
    explicit Run(TrainingPath& path)
        : path_(path),
          product_(path.setup()),
          unit_(path.move_for(product_).epoch),
          tape_end_(path.tape_.duration),
          time_(path.at_.time),
          holding_rate_(path.at_.holding_rate),
          next_(path.next_) {}
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;
    ~Run() {
      path_.at_.time = time_;
      path_.at_.holding_rate = holding_rate_;
      path_.next_ = next_;
    }

    [[nodiscard]] bool has_room() const { return time_ + unit_.duration < tape_end_; }

    template <class Changed>
    Epoch make_unit(Changed changed) {
      Epoch epoch = unit_;
      epoch.cost += holding_rate_ * epoch.duration;
      time_ += epoch.duration;
      while (next_->time <= time_)
        epoch.cost += path_.serve(*next_++, time_, holding_rate_, changed);
      path_.deliver(product_, holding_rate_, changed);
      return epoch;
    }

   private:
    TrainingPath& path_;
    int product_;
    Epoch unit_;
    double tape_end_;
    double time_;
    double holding_rate_;
    const CustomerOrder* next_;
  };

 private:
  struct Rates {
    double holding = 0;
    double backlog = 0;
    double lost_sale = 0;  ///< Or the price of passing the backlog limit.
    double lowest_stock = 0;
  };

  /// The cost of the customer's lost units, less the holding saved until the epoch's end.
  template <class Changed>
  double serve(const CustomerOrder& customer, double end, double& holding_rate, Changed changed) {
    const Rates& rates = rates_[customer.product];
    double& stock = at_.stock[customer.product];
    const double size = customer.size;
    const double taken = std::min(stock - rates.lowest_stock, size);
    double saving = rates.holding * taken;
    if (backorders_)
      saving -= (rates.holding + rates.backlog) * std::clamp(taken - stock, 0.0, taken);
    holding_rate -= saving;
    changed(customer.product, stock -= taken);
    return rates.lost_sale * (size - taken) - saving * (end - customer.time);
  }

  template <class Changed>
  void deliver(int product, double& holding_rate, Changed changed) {
    holding_rate += at_.stock[product] < 0 ? -rates_[product].backlog : rates_[product].holding;
    changed(product, at_.stock[product] += 1);
  }

  [[gnu::noinline]] void next_tape();

  DemandSource source_;
  StreamKey key_;
  double discount_rate_;
  bool keeps_setup_;
  bool backorders_;
  std::vector<Move> moves_;
  std::vector<Rates> rates_;
  PathPosition at_;
  DemandTape tape_;
  const CustomerOrder* next_ = nullptr;
};

/// The start of a path: the plant's initial setup and these stocks, cut to the limits.
PathPosition first_position(const Plant& plant, const std::vector<double>& stocks,
                            const StockLimits& limits);

/// Where a good policy seldom comes, and must still find its way from. Start 0 and every third
/// after it has empty stocks, as a simulation has; the others have low ones and any setup.
PathPosition low_start(const Plant& plant, const StockLimits& limits, const StreamKey& key,
                       std::int64_t number);

}  // namespace selsp
