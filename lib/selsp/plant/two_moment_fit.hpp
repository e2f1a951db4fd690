#pragma once

#include <array>

#include "selsp/core/random.hpp"

namespace selsp {

struct Moments {
  double mean = 0;
  double variance = 0;

  /// Of a sum of independent variables.
  Moments operator+(const Moments& other) const {
    return {mean + other.mean, variance + other.variance};
  }
};

/// A positive distribution with given moments, after Tijms: a mixture of two Erlang distributions
/// of one rate, or above a coefficient of variation of 1 of two exponential ones with balanced
/// means. A negligible variance makes it a constant.
class TwoMomentFit {
 public:
  struct Erlang {
    double weight = 0;
    double phases = 1;
    double rate = 1;
  };

  explicit TwoMomentFit(const Moments& moments);

  [[nodiscard]] bool constant() const { return constant_; }
  /// Unless it is constant. The second has the more phases, or the lower rate.
  [[nodiscard]] const std::array<Erlang, 2>& parts() const { return parts_; }

  [[nodiscard]] double mean() const { return mean_; }
  /// Of max(0, X - level).
  [[nodiscard]] Moments excess_over(double level) const;
  [[nodiscard]] double chance_above(double level) const;

  double draw(RandomStream& random) const;
  /// The time from an arbitrary moment to the next event, if this is the time between events.
  double draw_remainder(RandomStream& random) const;

 private:
  double mean_;
  bool constant_;
  std::array<Erlang, 2> parts_{};
};

}  // namespace selsp
