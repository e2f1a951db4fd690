#pragma once

#include <cmath>
#include <vector>

#include "selsp/bound/rounded_sum.hpp"
#include "selsp/bound/waits.hpp"
#include "selsp/plant/two_moment_fit.hpp"

namespace selsp {

/// A time that is the sum of a setup and some production, each fixed or gamma distributed.
struct MachineTime {
  [[nodiscard]] double mean() const { return parts[0].mean + parts[1].mean; }
  [[nodiscard]] bool random() const { return parts[0].variance + parts[1].variance > 0; }
  /// What it falls short of with a chance of at most `short_time_chance`.
  [[nodiscard]] double sure_minimum() const;

  static constexpr double short_time_chance = 2e-6;

  std::array<Moments, 2> parts;
};

/// The gap between two orders as a chain of exponential phases, which a relaxation may see.
class OrderPhases {
 public:
  struct Phase {
    double rate = 0;
    double start_chance = 0;  ///< That a gap starts with it.
    bool last = true;  ///< It ends with an order; else the phase before it in the list follows.
  };

  /// How many phases gaps of this coefficient of variation have.
  static double count_for(double cv) {
    return cv == 1 ? 1 : std::max(2.0, std::ceil(1 / (cv * cv)));
  }

  OrderPhases(double order_rate, double cv);

  [[nodiscard]] int size() const { return static_cast<int>(phases_.size()); }
  const Phase& operator[](int phase) const { return phases_[phase]; }
  [[nodiscard]] double highest_rate() const { return phases_[0].rate; }

  /// For each time, one for each phase at its start.
  [[nodiscard]] std::vector<OrderCounts> counts(const std::vector<MachineTime>& times,
                                                int most_orders) const;

 private:
  // Times are counted in ticks of a Poisson process of the highest rate.
  [[nodiscard]] RoundedSum until_order(const RoundedSum& before, int phase) const;
  [[nodiscard]] RoundedSum after_gap(const RoundedSum& before, std::size_t most_ticks) const;

  double order_rate_;
  std::vector<Phase> phases_;
};

}  // namespace selsp
