#include "selsp/search/tape_pool.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/parallel.hpp"
#include "selsp/policy/tally.hpp"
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
  double duration = 0;
  if (const std::optional<double> horizon = plant.spec().horizon) {
    duration = *horizon;
    if (duration * source.order_rate() > most_pooled_orders / 4) {
      throw TooLargeError(
          "the horizon holds over a million customer orders; leave it out to tune for the long "
          "run");
    }
    measured_tapes_ = static_cast<int>(std::clamp(std::ceil(length / duration), 1.0, 1000.0));
  } else {
    const double warm_up = warm_up_length(plant, length);
    const double longest_tape =
        source.whole_periods(std::min(source.tape_duration(), std::max(warm_up, length / 32)));
    measured_tapes_ = static_cast<int>(std::ceil(length / longest_tape));
    duration = source.whole_periods(length / measured_tapes_);
    warm_up_tapes_ = std::max(1, static_cast<int>(std::lround(warm_up / duration)));
  }
  tapes_.resize(static_cast<std::size_t>(
      std::min(1.0 * measured_tapes_ * std::min(windows, most_pooled_windows),
               most_pooled_orders / (duration * source.order_rate()))));
  parallel_each(tapes_.size(),
                [&](std::size_t i) { source.draw(key.child(1 + i), duration, tapes_[i]); });
}

double TapePool::cost(const Policy& policy, std::uint64_t window) const {
  RandomStream random(window_key_.child(window));
  Tally total(plant_.size());
  const int lines = plant_.spec().horizon ? measured_tapes_ : 1;
  for (int k = 0; k < lines; ++k) {
    Line line(plant_, policy);
    for (int i = -warm_up_tapes_; i < measured_tapes_ / lines; ++i) {
      if (i == 0 && warm_up_tapes_ > 0) line.clear_tally();
      line.run(tapes_[random.below(static_cast<int>(tapes_.size()))]);
    }
    total += line.tally();
  }
  return penalised_cost(plant_, summarise(plant_, total));
}

double TapePool::simulated_time() const {
  return (warm_up_tapes_ + measured_tapes_) * tapes_.front().duration;
}

}  // namespace selsp
