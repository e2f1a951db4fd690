#include "selsp/bound/stage_demand.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "selsp/bound/rounded_sum.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

constexpr std::size_t most_atoms = 3000;

RoundedSum finely(const Amount& amount) {
  const double step = amount.top(1e-13) / (most_atoms - 2);
  return RoundedSum::of(amount, amount.whole && step < 1 ? 1 : step, most_atoms);
}

void match_steps(RoundedSum& first, RoundedSum& second) {
  while (first.step < second.step) first = first.coarser();
  while (second.step < first.step) second = second.coarser();
}

RoundedSum added(RoundedSum first, RoundedSum second) {
  while (first.chances.size() > most_atoms) first = first.coarser();
  while (second.chances.size() > most_atoms) second = second.coarser();
  match_steps(first, second);
  return first.plus(second);
}

RoundedSum repeated(RoundedSum one, std::int64_t times) {
  RoundedSum sum{.step = one.step, .chances = {1}};
  for (; times > 0; times /= 2) {
    if (times % 2 == 1) sum = added(sum, one);
    if (times > 1) one = added(one, one);
  }
  return sum;
}

void add_part(RoundedSum& mixture, RoundedSum part, double weight) {
  match_steps(mixture, part);
  mixture.mix_in(part, weight);
}

/// The least that the true sum can be; its leeway reaches to the most.
Amount amount_of(const RoundedSum& sum) {
  const double margin = sum.margin();
  std::vector<double> values;
  for (std::int64_t cell = sum.first; cell < sum.end(); ++cell)
    values.push_back(std::max(0.0, static_cast<double>(cell) * sum.step - margin));
  std::vector<double> chances = sum.chances;
  const double left_out = std::max(0.0, 1 - std::accumulate(chances.begin(), chances.end(), 0.0));
  chances.front() += left_out;
  Amount amount = Amount::listed(std::move(values), chances);
  amount.leeway = 2 * margin;
  amount.doubt = stray_chance + left_out;
  return amount;
}

RoundedSum poisson_sum(const RoundedSum& size, double orders) {
  const int doublings = std::max(0, static_cast<int>(std::ceil(std::log2(orders))) + 1);
  const double few = std::ldexp(orders, -doublings);
  RoundedSum mixture{.step = size.step};
  RoundedSum sum{.step = size.step, .chances = {1}};
  double chance = std::exp(-few);
  for (int count = 1; chance > 1e-15; chance *= few / count++) {
    add_part(mixture, sum, chance);
    sum = added(sum, size);
  }
  return repeated(mixture, std::int64_t{1} << doublings);
}

/// The sums of sizes for the fewest and the most orders that can come, whatever the past.
class RenewalDemand {
 public:
  RenewalDemand(const RoundedSum& size, const TwoMomentFit& gaps, double cv, double duration)
      : duration_(duration) {
    constexpr double count_classes = 100;
    const double orders = duration / gaps.mean();
    const double deviation = cv * std::sqrt(orders);
    const auto stride = static_cast<std::int64_t>(1 + 16 * deviation / count_classes);
    const auto start =
        static_cast<std::int64_t>(std::max(0.0, orders - 8 * deviation - 20 * cv * cv - 3));

    // The next order can come at once. At the latest it takes a whole gap, or one of the slower
    // kind.
    const RoundedSum gap = finely(Amount::of(gaps));
    const double slow = cv > 1 ? 1 / gaps.parts()[1].rate : 0;
    const Amount longest =
        cv > 1 ? Amount::of(TwoMomentFit({slow, slow * slow})) : Amount::of(gaps);
    const double longest_step =
        gap.step *
        std::exp2(std::ceil(std::log2(std::max(1.0, longest.top(1e-13) / gap.step / most_atoms))));
    const RoundedSum first_gap = RoundedSum::of(longest, longest_step, most_atoms + 2);

    const RoundedSum stride_gaps = repeated(gap, stride);
    const RoundedSum stride_sizes = repeated(size, stride);
    RoundedSum time = repeated(gap, start);
    RoundedSum sizes = repeated(size, start);  // of as many orders as `time` has gaps
    RoundedSum fewer_sizes{.step = size.step, .chances = {1}};
    least = most = {.step = size.step};
    double surely_more = 1;
    double maybe_more = 1;
    while (maybe_more > stray_chance * 2) {
      const double surely = std::min(surely_more, chance_within(added(time, first_gap), -1));
      const double maybe = std::min(maybe_more, chance_within(time, 1));
      if (surely_more - surely > stray_chance / 10)
        add_part(least, fewer_sizes, surely_more - surely);
      if (maybe_more - maybe > stray_chance / 10) add_part(most, sizes, maybe_more - maybe);
      surely_more = surely;
      maybe_more = maybe;
      fewer_sizes = added(sizes, size);
      time = added(time, stride_gaps);
      sizes = added(sizes, stride_sizes);
    }
  }

  RoundedSum least;
  RoundedSum most;

 private:
  /// That the time ends within the duration, with its margin counted for (1) or against (-1) that.
  [[nodiscard]] double chance_within(const RoundedSum& time, double side) const {
    const double limit = duration_ * (1 + side * 1e-9) + side * time.margin();
    double chance = 0;
    for (std::int64_t cell = time.first;
         cell < time.end() && static_cast<double>(cell) * time.step <= limit; ++cell)
      chance += time.chances[cell - time.first];
    return chance;
  }

  double duration_;
};

/// Whatever lies between two distributions is, at each quantile, between their quantiles.
Amount between(Amount least, const Amount& most) {
  constexpr double step = 0.1;
  constexpr double extreme = 4.8;  // standard scores: about one in a million
  const auto chance_above = [](double score) { return std::erfc(score / std::numbers::sqrt2) / 2; };
  double gap = 0;
  for (int i = 0; i * step < 2 * extreme; ++i) {
    const double score = i * step - extreme;
    gap = std::max(gap, most.top(chance_above(score + step)) - least.top(chance_above(score)));
  }
  least.leeway = gap + most.leeway;
  least.doubt += most.doubt + 2 * chance_above(extreme);
  least.whole = false;
  return least;
}

}  // namespace

Amount demand_over(const Plant& plant, int product, double duration) {
  const RoundedSum size = finely(Amount::one_order(plant, product));
  if (plant.periodic()) return amount_of(repeated(size, std::llround(duration)));
  const double rate = order_rate(plant[product], plant.spec().demand);
  const double cv = plant[product].interarrival_cv;
  if (cv == 1) return amount_of(poisson_sum(size, rate * duration));
  const RenewalDemand demand(size, TwoMomentFit({1 / rate, std::pow(cv / rate, 2)}), cv, duration);
  return between(amount_of(demand.least), amount_of(demand.most));
}

}  // namespace selsp
