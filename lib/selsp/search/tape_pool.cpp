#include "selsp/search/tape_pool.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/parallel.hpp"
#include "selsp/simulation/line.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp {
namespace {

/// Enough fresh demand that fitting its quirks gains next to nothing, in 64 MB.
constexpr double most_pooled_orders = 4e6;
constexpr int most_pooled_windows = 48;

}  // namespace

TapePool::TapePool(const Plant& plant, double length, int windows, const StreamKey& key)
    : plant_(plant), window_key_(key.child(0)) {
  const DemandSource source(plant);
  const double warm_up = warm_up_length(plant, length);
  const double longest_tape = std::min(source.tape_duration(), std::max(warm_up, length / 32));
  measured_tapes_ = static_cast<int>(std::ceil(length / longest_tape));
  const double duration = length / measured_tapes_;
  warm_up_tapes_ = std::max(1, static_cast<int>(std::lround(warm_up / duration)));

  tapes_.resize(static_cast<std::size_t>(
      std::min(1.0 * measured_tapes_ * std::min(windows, most_pooled_windows),
               most_pooled_orders / (duration * source.order_rate()))));
  parallel_each(tapes_.size(),
                [&](std::size_t i) { source.draw(key.child(1 + i), duration, tapes_[i]); });
}

double TapePool::cost(const Policy& policy, std::uint64_t window) const {
  RandomStream random(window_key_.child(window));
  Line line(plant_, policy);
  for (int i = -warm_up_tapes_; i < measured_tapes_; ++i) {
    if (i == 0) line.clear_tally();
    line.run(tapes_[random.below(static_cast<int>(tapes_.size()))]);
  }
  return cost_rates(plant_, line.tally()).total();
}

double TapePool::simulated_time() const {
  return (warm_up_tapes_ + measured_tapes_) * tapes_.front().duration;
}

}  // namespace selsp
