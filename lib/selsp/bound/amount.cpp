#include "selsp/bound/amount.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>

#include "selsp/plant/demand.hpp"
#include "selsp/plant/discrete_demand.hpp"

namespace selsp {
namespace {

double normal_above(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

Amount geometric_amount(double single_unit_chance) {
  const double more = 1 - single_unit_chance;
  return {.chance_of_at_least =
              [more](double level) { return std::pow(more, std::max(0.0, std::ceil(level) - 1)); },
          .excess =
              [=](double level) {
                const double units = std::floor(level);
                return std::pow(more, units) * (1 / single_unit_chance - (level - units));
              },
          .whole = true};
}

Amount lognormal_amount(double mean, double variance) {
  const double spread = std::sqrt(std::log1p(variance / (mean * mean)));
  const auto score = [=](double level) { return std::log(level / mean) / spread + spread / 2; };
  return {.chance_of_at_least =
              [=](double level) { return level > 0 ? normal_above(score(level)) : 1; },
          .excess =
              [=](double level) {
                return level > 0 ? mean * normal_above(score(level) - spread) -
                                       level * normal_above(score(level))
                                 : mean;
              }};
}

Amount cut_normal_amount(double mean, double variance) {
  const double deviation = std::sqrt(variance);
  return {
      .chance_of_at_least =
          [=](double level) { return level > 0 ? normal_above((level - mean) / deviation) : 1; },
      .excess =
          [=](double level) {
            const double z = (level - mean) / deviation;
            return deviation *
                   (std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi) - z * normal_above(z));
          }};
}

}  // namespace

Amount Amount::of(const TwoMomentFit& fit) {
  if (fit.constant()) return listed({fit.mean()}, {1});
  return {.chance_of_at_least = [fit](double level) { return fit.chance_above(level); },
          .excess = [fit](double level) { return fit.excess_over(level).mean; }};
}

Amount Amount::listed(std::vector<double> values, const std::vector<double>& chances) {
  struct Tails {
    std::vector<double> values;
    std::vector<double> chances;   ///< Of each value or more.
    std::vector<double> excesses;  ///< Over each value.

    [[nodiscard]] std::size_t place(double level) const {
      return std::ranges::lower_bound(values, level) - values.begin();
    }
  };
  const std::size_t count = values.size();
  const bool whole =
      std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
  const auto tails = std::make_shared<Tails>(
      Tails{std::move(values), std::vector<double>(count + 1), std::vector<double>(count + 1)});
  tails->values.push_back(tails->values.back());
  for (std::size_t i = count; i-- > 0;) {
    tails->chances[i] = tails->chances[i + 1] + chances[i];
    tails->excesses[i] =
        tails->excesses[i + 1] + tails->chances[i + 1] * (tails->values[i + 1] - tails->values[i]);
  }
  return {.chance_of_at_least =
              [=](double level) { return tails->chances[std::min(count, tails->place(level))]; },
          .excess =
              [=](double level) {
                const std::size_t i = std::min(count, tails->place(level));
                return tails->excesses[i] + tails->chances[i] * (tails->values[i] - level);
              },
          .whole = whole};
}

Amount Amount::one_order(const Plant& plant, int product) {
  const Product& given = plant.spec().products[product];
  const DemandLaw law = plant.spec().demand;
  if (law == DemandLaw::compound_poisson)
    return geometric_amount(CompoundPoisson(given).single_unit_chance);
  if (law == DemandLaw::compound_renewal) {
    const double mean = given.demand_mean / order_rate(given, law);
    return of(TwoMomentFit({mean, std::pow(mean * given.order_size_cv, 2)}));
  }
  if (law == DemandLaw::history) {
    std::vector<double> days = given.demand_history;
    std::ranges::sort(days);
    return listed(days, std::vector(days.size(), 1 / static_cast<double>(days.size())));
  }
  if (law == DemandLaw::discrete) {
    const DiscreteDemand demand(given);
    std::vector<double> units(demand.chances().size());
    std::iota(units.begin(), units.end(), demand.least());
    return listed(std::move(units), demand.chances());
  }
  if (given.demand_variance == 0) return listed({given.demand_mean}, {1});
  return law == DemandLaw::lognormal ? lognormal_amount(given.demand_mean, given.demand_variance)
                                     : cut_normal_amount(given.demand_mean, given.demand_variance);
}

double Amount::top(double chance) const {
  double high = mean();
  if (!(high > 0)) return 0;
  while (chance_of_at_least(high) > chance) high *= 2;
  double low = 0;
  for (int halvings = 0; halvings < 30; ++halvings) {
    const double middle = (low + high) / 2;
    (chance_of_at_least(middle) > chance ? low : high) = middle;
  }
  return high;
}

}  // namespace selsp
