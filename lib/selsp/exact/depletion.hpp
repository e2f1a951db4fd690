#pragma once

#include <vector>

#include "selsp/exact/time_mixture.hpp"
#include "selsp/plant/plant.hpp"

namespace selsp {

/// What demand does to one product's stock during a step, by the stock at the step's start.
struct Depletion {
  /// Over a fixed time.
  static Depletion over(const Product& product, double duration, int levels);
  static Depletion over(const Product& product, const TimeMixture& time, int levels);
  /// By one period's discrete demand. It has no `stock_time`.
  static Depletion in_one_period(const Product& product, int levels);
  /// By exactly one order, which takes no time.
  static Depletion by_one_order(const Product& product, int levels);

  /// The chance to go from one stock to another; 0 beyond `reach`, where it is below rounding.
  [[nodiscard]] double chance(int from, int to) const {
    if (to > from || from - to > reach) return 0;
    return to == 0 ? at_least[from] : exactly[from - to];
  }

  std::vector<double> exactly;   ///< P(demand = d)
  std::vector<double> at_least;  ///< P(demand >= d)
  int reach = 0;
  std::vector<double> lost;        ///< Expected units.
  std::vector<double> stock_time;  ///< The expected integral of the stock.
};

}  // namespace selsp
