#include "selsp/plant/two_moment_fit.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace selsp {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

}  // namespace

TwoMomentFit::TwoMomentFit(const Moments& moments)
    : mean_(moments.mean), constant_(mean_ <= 0 || moments.variance < 1e-8 * mean_ * mean_) {
  if (constant_) return;
  const double squared_cv = moments.variance / (mean_ * mean_);
  if (squared_cv >= 1) {
    const double first = 0.5 * (1 + std::sqrt((squared_cv - 1) / (squared_cv + 1)));
    parts_ = {{{first, 1, 2 * first / mean_}, {1 - first, 1, 2 * (1 - first) / mean_}}};
    return;
  }
  const double phases = std::ceil(1 / squared_cv);
  const double root =
      std::sqrt(std::max(0.0, phases * (1 + squared_cv) - phases * phases * squared_cv));
  const double shorter = std::clamp((phases * squared_cv - root) / (1 + squared_cv), 0.0, 1.0);
  const double rate = (phases - shorter) / mean_;
  parts_ = {{{shorter, phases - 1, rate}, {1 - shorter, phases, rate}}};
}

Moments TwoMomentFit::excess_over(double level) const {
  if (constant_) return {std::max(0.0, mean_ - level), 0};
  double first = 0;
  double second = 0;
  for (const auto& [weight, phases, rate] : parts_) {
    if (weight == 0) continue;
    const double x = rate * level;
    const double tail = x > 0 ? boost::math::gamma_q(phases, x, InDoubles()) : 1;
    const double edge = x > 0 ? x * boost::math::gamma_p_derivative(phases, x, InDoubles()) : 0;
    first += weight * ((phases - x) * tail + edge) / rate;
    second += weight * (((phases - x) * (phases - x) + phases) * tail + (phases + 1 - x) * edge) /
              (rate * rate);
  }
  return {std::max(0.0, first), std::max(0.0, second - first * first)};
}

double TwoMomentFit::chance_above(double level) const {
  if (constant_ || level <= 0) return mean_ > level ? 1 : 0;
  double chance = 0;
  for (const auto& [weight, phases, rate] : parts_) {
    if (weight > 0) chance += weight * boost::math::gamma_q(phases, rate * level, InDoubles());
  }
  return chance;
}

double TwoMomentFit::draw(RandomStream& random) const {
  if (constant_) return mean_;
  const Erlang& part = parts_[random.uniform() < parts_[0].weight ? 0 : 1];
  return random.gamma(part.phases) / part.rate;
}

// An arbitrary moment falls into an interval in proportion to its length, which adds one phase.
double TwoMomentFit::draw_remainder(RandomStream& random) const {
  const double share = random.uniform();
  if (constant_) return share * mean_;
  const Erlang& part =
      parts_[random.uniform() * mean_ < parts_[0].weight * parts_[0].phases / parts_[0].rate ? 0
                                                                                             : 1];
  return share * random.gamma(part.phases + 1) / part.rate;
}

}  // namespace selsp
