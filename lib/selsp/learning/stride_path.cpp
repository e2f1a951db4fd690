#include "selsp/learning/stride_path.hpp"

#include <cmath>

#include "selsp/policy/rule_parts.hpp"

namespace selsp {
namespace {

/// A path lasts only some hundreds of choices, and what is left of its last tape is wasted.
TapeFeed short_tapes(const std::shared_ptr<const DemandSource>& source, const StreamKey& key,
                     const Strides& strides) {
  return random_demand(source, key,
                       std::clamp(4 * strides.run_time * source->order_rate(), 128.0, 4096.0));
}

StridePosition start_between(const Plant& plant, const Strides& strides, RandomStream& random,
                             double low, double high) {
  StridePosition start{plant.dead_stocks()};
  for (int n = 0; n < plant.size(); ++n) {
    if (plant[n].demand_mean == 0) continue;
    const double share = random.uniform(low, high);
    start.stock[n] =
        std::min(strides.caps[n],
                 in_grains(plant, n, share * (share < 0 ? strides.depths[n] : strides.levels[n])));
  }
  return start;
}

/// Uneven stocks, which as a whole are from somewhat emptier to somewhat fuller than usual.
StridePosition start_near_usual(const Plant& plant, const Strides& strides, RandomStream& random) {
  StridePosition start = usual_start(plant, strides, random);
  const double wanted = strides.usual_fullness * random.uniform(0.75, 1.2);
  const double drawn = strides.fullness(start.stock);
  for (int n = 0; n < plant.size(); ++n) {
    if (plant[n].demand_mean == 0 || drawn == 0) continue;
    start.stock[n] =
        std::min(strides.caps[n], in_grains(plant, n, wanted / drawn * start.stock[n]));
  }
  return start;
}

}  // namespace

StridePath::StridePath(const Plant& plant, const Strides& strides,
                       const std::shared_ptr<const DemandSource>& source, const StreamKey& key,
                       const StridePosition& start)
    : plant_(&plant),
      strides_(&strides),
      line_(plant, short_tapes(source, key, strides), start.stock, start.setup, start.time),
      costs_(plant.size()),
      shortages_(plant.size()),
      excess_demands_(plant.size()) {}

StridePosition StridePath::position() const {
  const Situation now = situation();
  // Periods that a week does not hold whole would shift against it.
  const double week = plant_->week_length();
  const double cycle = plant_->periodic() && week != std::max(1.0, std::floor(week)) ? 1 : week;
  return {
      {now.stock.begin(), now.stock.end()}, now.setup, cycle > 0 ? std::fmod(now.time, cycle) : 0};
}

double StridePath::step(int choice) {
  const double start = situation().time;
  const Order order = strides_->order_for(choice, *plant_, situation(), wake_levels_);
  double duration = line_.step(order).duration;
  costs_ = line_.costs();
  shortages_ = line_.shortages();
  excess_demands_ = line_.demands();
  while (idles_on(order, situation())) {
    duration += line_.step(order).duration;
    std::ranges::transform(costs_, line_.costs(), costs_.begin(), std::plus());
    std::ranges::transform(shortages_, line_.shortages(), shortages_.begin(), std::plus());
    std::ranges::transform(excess_demands_, line_.demands(), excess_demands_.begin(), std::plus());
  }
  const double exposure =
      plant_->periodic() ? std::floor(situation().time) - std::floor(start) : duration;
  for (int n = 0; n < plant_->size(); ++n)
    excess_demands_[n] -= (*plant_)[n].demand_mean * exposure;
  return duration;
}

StridePosition unusual_start(const Plant& plant, const Strides& strides, RandomStream& random) {
  if (strides.keeps_close()) return start_near_usual(plant, strides, random);
  if (random.below(3) == 0) return {plant.dead_stocks()};
  return start_between(plant, strides, random, -0.3, random.uniform(0, 1.3));
}

StridePosition usual_start(const Plant& plant, const Strides& strides, RandomStream& random) {
  return start_between(plant, strides, random, 0.2, 1);
}

}  // namespace selsp
