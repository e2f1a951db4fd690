#pragma once

#include <functional>

#include "selsp/plant/plant.hpp"
#include "selsp/plant/two_moment_fit.hpp"

namespace selsp {

/// Events rarer than this are not modelled. When one occurs, a relaxation may do as it likes.
inline constexpr double stray_chance = 1e-8;

/// A random quantity that is not negative, such as an order's size or a period's demand.
struct Amount {
  static Amount of(const TwoMomentFit& fit);
  /// `values` in rising order.
  static Amount listed(std::vector<double> values, const std::vector<double>& chances);
  /// What one customer of the product orders; under periodic demand, one period's demand.
  static Amount one_order(const Plant& plant, int product);

  [[nodiscard]] double mean() const { return excess(0); }
  /// What it exceeds with at most this chance.
  [[nodiscard]] double top(double chance = stray_chance) const;

  std::function<double(double)> chance_of_at_least;
  /// The mean of max(0, amount - level), for a level of 0 or more.
  std::function<double(double)> excess;
  bool whole = false;
  /// The true quantity may be larger by up to this much, in a way that depends on the past.
  double leeway = 0;
  /// The chance that it is outside even that.
  double doubt = 0;
};

}  // namespace selsp
