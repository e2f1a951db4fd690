#include "selsp/simulation/demand_tape.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// Sizes up to this come straight from the table; larger ones cost a logarithm.
constexpr int tabled_sizes = 32;

/// A lump's holding cost is misplaced by half a gap, so this many cost a tuning about 0.2 %.
constexpr double lumps_per_cycle = 250;
/// A lump is dearer to draw than an order, and a sum of few orders has no simple distribution.
constexpr double least_orders_per_lump = 4;

/// The mean time between the product's lumps; 0 if its orders come one by one.
double lump_gap(const Plant& plant, int product) {
  if (plant.periodic() || plant[product].demand_mean == 0) return 0;
  const double cycle = worth_making(plant, product) ? shortest_cycle_time(plant, product)
                                                    : typical_cycle_time(plant);
  const double gap = std::min(cycle, plant.spec().horizon.value_or(cycle)) / lumps_per_cycle;
  return gap * order_rate(plant[product], plant.spec().demand) >= least_orders_per_lump ? gap : 0;
}

}  // namespace

void DemandTape::start(int products, double length, const StreamKey& timing) {
  duration = length;
  timing_key = timing;
  orders.clear();
  units.assign(products, 0);
  unit_time_to_end.assign(products, 0);
}

void DemandTape::close() { orders.push_back({std::numeric_limits<double>::infinity(), 0, 0}); }

DemandSource::DemandSource(const Plant& plant, DemandDetail detail)
    : law_(plant.spec().demand), periodic_(plant.periodic()), product_count_(plant.size()) {
  std::vector<int> poisson;
  for (const int n : plant.by_name()) {
    const double gap = detail == DemandDetail::lumped ? lump_gap(plant, n) : 0;
    if (gap > 0) {
      const Moments rate{plant[n].demand_mean, plant[n].demand_variance};
      streams_.push_back({n, rate, TwoMomentFit(rate), TwoMomentFit({gap, 0}), true});
      order_rate_ += 1 / gap;
    } else if (law_ == DemandLaw::compound_poisson) {
      poisson.push_back(n);
    } else {
      add_stream(plant, n);
    }
  }
  add_compound_poisson(plant, poisson);
  if (law_ != DemandLaw::history) return;
  for (std::size_t period = 0; period < plant[0].demand_history.size(); ++period) {
    for (const Stream& stream : streams_)
      history_.push_back(static_cast<float>(plant[stream.product].demand_history[period]));
  }
}

double DemandSource::whole_periods(double duration) const {
  return periodic_ ? std::ceil(duration) : duration;
}

void DemandSource::add_stream(const Plant& plant, int index) {
  const Product& product = plant.spec().products[index];
  const double rate = selsp::order_rate(product, law_);
  if (rate == 0) return;
  order_rate_ += rate;
  if (law_ == DemandLaw::discrete) discrete_.emplace_back(product);
  const double mean = product.demand_mean / rate;
  const Moments size{
      mean, periodic_ ? product.demand_variance : std::pow(product.order_size_cv * mean, 2)};
  streams_.push_back({index, size, TwoMomentFit(size),
                      TwoMomentFit({1 / rate, std::pow(product.interarrival_cv / rate, 2)})});
}

void DemandSource::add_compound_poisson(const Plant& plant, const std::vector<int>& products) {
  std::vector<double> rates;
  for (const int n : products) {
    const CompoundPoisson demand(plant[n]);
    const double chance = demand.single_unit_chance;
    poisson_rate_ += demand.order_rate;
    double rate_left = demand.order_rate;
    for (int size = 1; size <= tabled_sizes && rate_left > 0; ++size) {
      const bool last = size == tabled_sizes;
      outcomes_.push_back({n, static_cast<float>(size), last ? -1 / std::log1p(-chance) : 0});
      rates.push_back(last ? rate_left : rate_left * chance);
      rate_left *= 1 - chance;
    }
  }
  order_rate_ += poisson_rate_;
  build_alias_table(std::move(rates));
}

void DemandSource::build_alias_table(std::vector<double> rates) {
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  for (std::uint32_t i = 0; i < rates.size(); ++i) {
    rates[i] *= static_cast<double>(rates.size()) / poisson_rate_;
    (rates[i] < 1 ? light : heavy).push_back(i);
    columns_.push_back({.threshold = 0, .alias = i});
  }
  while (!light.empty() && !heavy.empty()) {
    const std::uint32_t filled = light.back();
    const std::uint32_t donor = heavy.back();
    light.pop_back();
    columns_[filled] = {static_cast<std::uint32_t>(rates[filled] * 0x1p32), donor};
    rates[donor] = (rates[donor] + rates[filled]) - 1;
    if (rates[donor] < 1) {
      heavy.pop_back();
      light.push_back(donor);
    }
  }
}

void DemandSource::draw(const StreamKey& key, double duration, DemandTape& tape) const {
  Arrivals steady_state;
  draw(key, duration, tape, steady_state);
}

void DemandSource::draw(const StreamKey& key, double duration, DemandTape& tape,
                        Arrivals& arrivals) const {
  tape.start(product_count_, duration, key.child(0));
  tape.orders.reserve(static_cast<std::size_t>(1.1 * duration * order_rate_) + 16);
  if (law_ == DemandLaw::history) {
    draw_history(key, tape);
  } else if (law_ == DemandLaw::discrete) {
    draw_discrete(key, tape);
  } else if (periodic_) {
    draw_periodic(key, tape);
  } else {
    if (poisson_rate_ > 0) draw_compound_poisson(key, tape);
    if (!streams_.empty()) draw_renewal(key, tape, arrivals);
  }
  tape.close();
}

void DemandSource::draw_history(const StreamKey& key, DemandTape& tape) const {
  RandomStream random(key);
  const auto periods = static_cast<int>(history_.size() / streams_.size());
  for (int period = 1; period <= tape.duration; ++period) {
    const float* size = &history_[random.below(periods) * streams_.size()];
    for (const Stream& stream : streams_) tape.add({1.0 * period, *size++, stream.product});
  }
}

void DemandSource::draw_discrete(const StreamKey& key, DemandTape& tape) const {
  RandomStream random(key);
  for (int period = 1; period <= tape.duration; ++period) {
    for (std::size_t i = 0; i < streams_.size(); ++i) {
      tape.add({1.0 * period, static_cast<float>(discrete_[i].quantile(random.uniform())),
                streams_[i].product});
    }
  }
}

float DemandSource::draw_lump(const Stream& stream, double gap, RandomStream& random) const {
  const double scale = stream.size.variance / stream.size.mean;
  const double size = scale * random.gamma(stream.size.mean * gap / scale);
  return static_cast<float>(
      law_ == DemandLaw::compound_poisson ? std::floor(size + random.uniform()) : size);
}

void DemandSource::draw_renewal(const StreamKey& key, DemandTape& tape, Arrivals& arrivals) const {
  for (std::size_t i = 0; i < streams_.size(); ++i) {
    const Stream& stream = streams_[i];
    RandomStream random(key.child(1 + i));
    if (i == arrivals.size()) arrivals.push_back(stream.gaps.draw_remainder(random));
    double& time = arrivals[i];
    while (time < tape.duration) {
      // Lumps come at uneven gaps, or a search would time its runs to fall between them.
      const double gap =
          stream.lumped ? stream.gaps.mean() * random.uniform(0.5, 1.5) : stream.gaps.draw(random);
      const float size = stream.lumped ? draw_lump(stream, gap, random)
                                       : static_cast<float>(stream.sizes.draw(random));
      tape.add({time, size, stream.product});
      time += gap;
    }
    time -= tape.duration;
  }
  std::ranges::stable_sort(tape.orders, {}, &CustomerOrder::time);
}

// Every product has an order in every period, if only of 0: the simulator counts stock by them.
void DemandSource::draw_periodic(const StreamKey& key, DemandTape& tape) const {
  const bool lognormal = law_ == DemandLaw::lognormal;
  std::vector<double> deviations;
  for (const Stream& stream : streams_) {
    const auto [mean, variance] = stream.size;
    deviations.push_back(std::sqrt(lognormal ? std::log1p(variance / (mean * mean)) : variance));
  }
  RandomStream random(key);
  for (int period = 1; period <= tape.duration; ++period) {
    for (std::size_t i = 0; i < streams_.size(); ++i) {
      const double mean = streams_[i].size.mean;
      const double shock = deviations[i] * random.normal();
      const double size = lognormal ? mean * std::exp(shock - deviations[i] * deviations[i] / 2)
                                    : std::max(0.0, mean + shock);
      tape.add({1.0 * period, static_cast<float>(size), streams_[i].product});
    }
  }
}

void DemandSource::draw_compound_poisson(const StreamKey& key, DemandTape& tape) const {
  RandomStream random(key);

  const double mean_gap = 1 / poisson_rate_;
  const std::span columns(columns_);
  const std::span outcomes(outcomes_);
  const double end = tape.duration;
  double time = mean_gap * random.exponential();
  while (time < end) {
    const std::uint64_t bits = random.bits();
    const auto drawn = static_cast<std::uint32_t>(((bits >> 32) * columns.size()) >> 32);
    const Column column = columns[drawn];
    const std::uint32_t keep = static_cast<std::uint32_t>(bits) < column.threshold ? ~0U : 0U;
    const Outcome& outcome = outcomes[(drawn & keep) | (column.alias & ~keep)];
    float size = outcome.size;
    if (outcome.excess_scale > 0) [[unlikely]] {
      size += static_cast<float>(std::floor(outcome.excess_scale * random.exponential()));
    }
    tape.add({time, size, outcome.product});
    time += mean_gap * random.exponential();
  }
}

}  // namespace selsp
