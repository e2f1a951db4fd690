#include "selsp/exact/iteration.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/exact/anderson.hpp"
#include "selsp/exact/choice.hpp"
#include "selsp/exact/ordered_sweep.hpp"

namespace selsp {
namespace {

/// Deeper history saves hardly a sweep, and this one keeps a state within 64 bytes.
constexpr int history_depth = 4;
/// While the policy is still changing wholesale, past sweeps say little about the next.
constexpr int unaccelerated_sweeps = 3;

/// Acceleration has no guarantee. Whenever the changes stop shrinking, this makes the iteration
/// more like damped value iteration, which has one, and waits longer before judging again.
class Caution {
 public:
  /// True if the iteration has just been found to stall.
  bool observe(double change) {
    ++sweeps_since_best_;
    plain_sweeps_left_ = std::max(0, plain_sweeps_left_ - 1);
    if (change < 0.9 * least_change_) {
      least_change_ = change;
      sweeps_since_best_ = 0;
    }
    if (sweeps_since_best_ < patience_ && std::isfinite(change)) return false;
    ++stalls_;
    plain_sweeps_left_ = patience_ / 2;
    patience_ = std::min(2 * patience_, 1 << 20);
    least_change_ = infinity;
    sweeps_since_best_ = 0;
    return true;
  }

  [[nodiscard]] bool anticipate() const { return stalls_ == 0; }
  [[nodiscard]] bool accelerate() const { return plain_sweeps_left_ == 0; }
  [[nodiscard]] double value_step() const { return stalls_ == 0 ? 1 : 0.8; }
  [[nodiscard]] double gain_step() const { return value_step() / (1 + stalls_); }

 private:
  int stalls_ = 0;
  int patience_ = 25;
  int sweeps_since_best_ = 0;
  int plain_sweeps_left_ = unaccelerated_sweeps + 1;
  double least_change_ = infinity;
};

bool at_rounding_level(double change, const std::vector<double>& values) {
  const auto [least, greatest] = std::ranges::minmax(values);
  return change <= 1e-14 * (greatest - least);
}

}  // namespace

IterationResult iterate(const FactoredModel& model, IterationStart start,
                        const IterationOptions& options) {
  const std::size_t states = model.grid().states();
  IterationResult result{.values = std::move(start.values)};
  std::vector<double>& values = result.values;
  CostBounds& bounds = result.bounds;
  grow(values, states);
  if (start.policy.empty()) grow(result.actions, states);
  std::vector<float> changes;
  grow(changes, states);
  Sweeper sweeper(model, start.policy);
  Anderson anderson(states, history_depth);
  Caution caution;

  const double time = sweeper.time();
  double gain = start.cost;
  // A certificate costs a sweep, so it is sought only when the changes promise a narrow one.
  double width_per_change = 30 / time;
  double first_width = 0;
  const auto wanted_width = [&](double cost) {
    return std::max(options.tolerance * std::abs(cost), start.absolute_tolerance);
  };
  for (;;) {
    sweeper.improve(values, changes, gain, caution.anticipate());
    const double change = anderson.observe(changes, gain).root_mean_square;
    const bool stalled = caution.observe(change);
    if (!std::isfinite(change)) {
      std::ranges::fill(values, 0.0);
      std::ranges::fill(changes, 0.0F);
      anderson.restart();
      anderson.observe(changes, gain = 0);
    }
    const double width = width_per_change * change;
    first_width = std::max(first_width, width);
    const double done = std::log(first_width / width) / std::log(first_width / wanted_width(gain));
    if (++bounds.sweeps >= options.max_sweeps || (stalled && at_rounding_level(change, values))) {
      bounds.stop_reason = StopReason::step_limit;
    } else if (!keep_going(options.progress, "solving", done > 0 ? std::min(done, 1.0) : 0)) {
      bounds.stop_reason = StopReason::interrupted;
    }

    if (!bounds.converged() || stalled || width <= wanted_width(gain)) {
      const Sweeper::Certificate certificate = sweeper.certify(values, result.actions);
      bounds.lower = std::max(bounds.lower, certificate.lower);  // no cost is negative
      bounds.upper = std::max(bounds.lower, certificate.upper);
      if (bounds.upper - bounds.lower <= wanted_width(bounds.lower)) {
        bounds.stop_reason = StopReason::finished;
        break;
      }
      if (!bounds.converged()) break;
      const double seen = (bounds.upper - bounds.lower) / change;
      if (std::isnormal(seen)) width_per_change = seen;
    }
    if (!caution.accelerate()) anderson.restart();
    const Anderson::Mix mix = anderson.mix(values, changes, caution.value_step());
    gain = mix.gain + caution.gain_step() * mix.mean_change / time;
  }
  const double origin = values[0];
  for (double& value : values) value -= origin;
  return result;
}

double iteration_bytes(const Plant& plant, const StockLimits& limits) {
  const double states = limits.count_states();
  const double cells = states / (plant.size() + 1);
  std::set<std::pair<int, double>> setups;
  double matrix_entries = 0;
  double slabs = 0;
  double largest_slab = 0;
  for (int n = 0; n < plant.size(); ++n) {
    for (int setup = no_product; setup < plant.size(); ++setup) {
      if (setup != n) setups.emplace(n, plant.setup_time(setup, n));
    }
    const double levels = limits.levels(n);
    matrix_entries += levels * levels;
    const double slab = levels > 1 ? cells / levels : 0;
    slabs += slab;
    largest_slab = std::max(largest_slab, slab);
  }
  const auto setup_steps = static_cast<double>(setups.size());
  const double per_state = sizeof(double) + sizeof(float) + sizeof(Action) +
                           history_depth * Anderson::bytes_per_state_and_depth;
  const double doubles = cells * (setup_steps + 3) + slabs + 3 * largest_slab +
                         matrix_entries * (setup_steps + plant.size() + 1);
  return per_state * states + sizeof(double) * doubles;
}

}  // namespace selsp
