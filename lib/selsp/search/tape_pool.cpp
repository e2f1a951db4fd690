#include "selsp/search/tape_pool.hpp"

#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/cyclic/common_cycle.hpp"

#include "selsp/simulation/simulate.hpp"

namespace selsp {
namespace {

/// Enough fresh demand that fitting its quirks gains next to nothing, in 64 MB.
constexpr double most_pooled_orders = 4e6;
constexpr int most_pooled_windows = 48;
constexpr double warm_up_cycles = 4;
constexpr double least_cycles_to_divide = 32;
constexpr double least_orders_to_divide = 30'000;
/// A candidate that is asked more often than this is no rule that anyone could follow.
constexpr double most_decisions_per_order = 300;

/// With room for a few cycles of the slowest product, unless that makes the search far slower.
double window_length(const Plant& plant, const DemandSource& source, const TapePool::Size& size) {
  constexpr double orders_per_slow_cycle = 4000;
  constexpr double least_slow_cycles = 4;
  constexpr double most_slowdown = 16;
  const double cycles = std::max(least_slow_cycles, size.orders / orders_per_slow_cycle);
  return std::max(
      run_length(plant, source, size.orders),
      std::min(cycles * size.memory_time, most_slowdown * size.orders / source.order_rate()));
}

}  // namespace

TapePool::TapePool(const Plant& plant, const Size& size, const StreamKey& key)
    : plant_(plant), window_key_(key.child(0)) {
  const DemandSource source(plant, DemandDetail::lumped);
  const double length = window_length(plant, source, size);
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
    const double warm_up = std::min(
        std::max(warm_up_cycles * typical_cycle_time(plant), size.memory_time), length / 2);
    const double longest_tape =
        source.whole_periods(std::min(source.tape_duration(), std::max(warm_up / 2, length / 32)));
    measured_tapes_ = static_cast<int>(std::ceil(length / longest_tape));
    duration = source.whole_periods(length / measured_tapes_);
    warm_up_tapes_ = std::max(1.0, warm_up / duration);
    consecutive_ = !source.memoryless();
    windows_divide_ =
        size.may_divide && size.orders >= least_orders_to_divide && measured_tapes_ >= 4 &&
        !plant.has_targets() &&
        length >= least_cycles_to_divide * std::max(typical_cycle_time(plant), size.memory_time);
  }
  const double wanted = (measured_tapes_ + (consecutive_ ? 2 * warm_up_tapes_ : 0)) *
                        std::min(size.windows, most_pooled_windows);
  tapes_.resize(static_cast<std::size_t>(std::ceil(
      std::min(wanted, most_pooled_orders / std::max(1.0, duration * source.order_rate())))));
  if (consecutive_) {
    DemandSource::Arrivals arrivals;
    for (std::size_t i = 0; i < tapes_.size(); ++i)
      source.draw(key.child(1 + i), duration, tapes_[i], arrivals);
  } else {
    parallel_each(tapes_.size(),
                  [&](std::size_t i) { source.draw(key.child(1 + i), duration, tapes_[i]); });
  }
}

TapePool::Trial::Trial(const TapePool& pool, std::unique_ptr<Policy> policy, std::uint64_t window)
    : pool_(pool),
      policy_(std::move(policy)),
      random_(pool.window_key_.child(window)),
      // Of a random length, so that a long cycle is not always cut at the same point.
      tapes_run_(-static_cast<int>(std::lround(pool.warm_up_tapes_ * random_.uniform(0.6, 1.4)))),
      next_tape_(random_.below(std::max(
          1, static_cast<int>(pool.tapes_.size()) + tapes_run_ - pool.measured_tapes_ + 1))),
      line_(pool.plant_, pool.plant_.dead_stocks()),
      finished_runs_(pool.plant_.size()) {}

double TapePool::Trial::run_to(double share) {
  const Plant& plant = pool_.plant_;
  for (; tapes_run_ < std::lround(share * pool_.measured_tapes_) && !given_up_; ++tapes_run_) {
    if (plant.spec().horizon) {
      Line line(plant, plant.initial_stocks());
      given_up_ = !run_tape(line, *policy_->clone());
      finished_runs_ += line.smoothed_tally();
    } else {
      if (tapes_run_ == 0) line_.clear_tally();
      given_up_ = !run_tape(line_, *policy_);
    }
  }
  if (given_up_) return unlimited;
  return penalised_cost(
      plant, summarise(plant, plant.spec().horizon ? finished_runs_ : line_.smoothed_tally()));
}

bool TapePool::Trial::run_tape(Line& line, Policy& policy) {
  const auto pooled = static_cast<int>(pool_.tapes_.size());
  const DemandTape& tape =
      pool_.tapes_[pool_.consecutive_ ? next_tape_++ % pooled : random_.below(pooled)];
  return line.run(tape, policy,
                  most_decisions_per_order * static_cast<double>(tape.orders.size() + 100));
}

double TapePool::simulated_time() const {
  return (warm_up_tapes_ + measured_tapes_) * tapes_.front().duration;
}

}  // namespace selsp
