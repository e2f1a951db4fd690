#include "selsp/simulation/demand_tape.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// Sizes up to this come straight from the table; larger ones cost a logarithm.
constexpr int tabled_sizes = 32;

}  // namespace

DemandSource::DemandSource(const Plant& plant) : product_count_(plant.size()), order_rate_(0) {
  std::vector<double> rates;
  for (const int n : plant.by_name()) {
    const CompoundPoisson demand(plant[n]);
    const double chance = demand.single_unit_chance;
    order_rate_ += demand.order_rate;
    double rate_left = demand.order_rate;
    for (int size = 1; size <= tabled_sizes && rate_left > 0; ++size) {
      const bool last = size == tabled_sizes;
      outcomes_.push_back({n, static_cast<float>(size), last ? -1 / std::log1p(-chance) : 0});
      rates.push_back(last ? rate_left : rate_left * chance);
      rate_left *= 1 - chance;
    }
  }
  build_alias_table(std::move(rates));
}

void DemandSource::build_alias_table(std::vector<double> rates) {
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  for (std::uint32_t i = 0; i < rates.size(); ++i) {
    rates[i] *= static_cast<double>(rates.size()) / order_rate_;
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
  RandomStream random(key);
  tape.duration = duration;
  tape.orders.clear();
  tape.orders.reserve(static_cast<std::size_t>(1.1 * duration * order_rate_) + 16);
  tape.units.assign(product_count_, 0);
  tape.unit_time_to_end.assign(product_count_, 0);

  const double mean_gap = 1 / order_rate_;
  double time = mean_gap * random.exponential();
  while (time < duration) {
    const std::uint64_t bits = random.bits();
    const auto drawn = static_cast<std::uint32_t>(((bits >> 32) * columns_.size()) >> 32);
    const Column column = columns_[drawn];
    const std::uint32_t keep = static_cast<std::uint32_t>(bits) < column.threshold ? ~0U : 0U;
    const Outcome& outcome = outcomes_[(drawn & keep) | (column.alias & ~keep)];
    float size = outcome.size;
    if (outcome.excess_scale != 0) {
      size += static_cast<float>(std::floor(outcome.excess_scale * random.exponential()));
    }
    tape.orders.push_back({time, size, outcome.product});
    tape.units[outcome.product] += size;
    tape.unit_time_to_end[outcome.product] += size * (duration - time);
    time += mean_gap * random.exponential();
  }
  tape.orders.push_back({std::numeric_limits<double>::infinity(), 0, 0});
}

}  // namespace selsp
