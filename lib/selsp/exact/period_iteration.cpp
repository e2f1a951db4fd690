#include "selsp/exact/period_iteration.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {
namespace {

constexpr int period_history_depth = 5;
constexpr std::size_t period_block = 16'384;
/// Below 1, or the values of a regular cycle would swing for ever.
constexpr double period_step = 0.9;

/// Acceleration can throw the values of a slow mover so far that the same plans come back for ever.
/// So once the bounds stall, plain rounds take turns with it, each turn twice as long as the last.
class StallWatch {
 public:
  void note(double width) {
    if (width < 0.5 * least_width_) {
      least_width_ = width;
      rounds_ = 0;
    } else if (++rounds_ > patience_) {
      accelerating_ = !accelerating_;
      patience_ *= 2;
      least_width_ = unlimited;
    }
  }
  [[nodiscard]] bool accelerating() const { return accelerating_; }

 private:
  double least_width_ = unlimited;
  int rounds_ = 0;
  int patience_ = 20;
  bool accelerating_ = true;
};

}  // namespace

PeriodIteration::PeriodIteration(const PeriodModel& model, Prices prices,
                                 std::vector<double> values, IterationOptions options,
                                 double absolute_tolerance)
    : model_(model),
      prices_(std::move(prices)),
      options_(std::move(options)),
      absolute_tolerance_(absolute_tolerance),
      values_(std::move(values)),
      anderson_(model.states(), period_history_depth) {
  for (auto* array : {&values_, &closing_, &scratch_}) grow(*array, model.states());
  grow(changes_, model.states());
}

double PeriodIteration::wanted_width(const CostBounds& bounds) const {
  return std::max(options_.tolerance * bounds.lower, absolute_tolerance_);
}

StopReason PeriodIteration::reason_to_stop() {
  if (++sweeps_ >= options_.max_sweeps) return StopReason::step_limit;
  return keep_going(options_.progress, "solving", share_done_) ? StopReason::finished
                                                               : StopReason::interrupted;
}

CostBounds PeriodIteration::rates(const PeriodChoices& choices) const {
  std::vector<CostBounds> blocks(values_.size() / period_block + 1, {unlimited, -unlimited});
  parallel_blocks(values_.size(), period_block, [&](std::size_t begin, std::size_t end) {
    CostBounds block{unlimited, -unlimited};
    double total = 0;
    for (std::size_t state = begin; state < end; ++state) {
      const double rate = choices.costs[state] + closing_[choices.targets[state]] - values_[state];
      const double rounding = 1e-15 * std::abs(values_[state]);
      block = {std::min(block.lower, rate - rounding), std::max(block.upper, rate + rounding)};
      total += rate;
    }
    blocks[begin / period_block] = std::isfinite(total) ? block : CostBounds{0, unlimited};
  });
  return {.lower = std::max(0.0, std::ranges::min(blocks, {}, &CostBounds::lower).lower),
          .upper = std::max(0.0, std::ranges::max(blocks, {}, &CostBounds::upper).upper),
          .sweeps = sweeps_};
}

CostBounds PeriodIteration::follow(const PeriodChoices& choices, const std::vector<bool>& open_caps,
                                   const std::function<double(const CostBounds&)>& width,
                                   int most_sweeps) {
  constexpr int patience = 60;
  double least_change = unlimited;
  int since_best = 0;
  for (int sweep = 0;; ++sweep) {
    model_.meet_demand(prices_, open_caps, values_, closing_, scratch_);
    CostBounds bounds = rates(choices);
    if (bounds.upper - bounds.lower <= width(bounds) || sweep == most_sweeps) return bounds;
    bounds.stop_reason = reason_to_stop();
    if (!bounds.converged()) return bounds;

    parallel_blocks(values_.size(), period_block, [&](std::size_t begin, std::size_t end) {
      for (std::size_t state = begin; state < end; ++state) {
        const double value = choices.costs[state] + closing_[choices.targets[state]] - gain_;
        changes_[state] = static_cast<float>(value - values_[state]);
        values_[state] = value;
      }
    });
    const double change = anderson_.observe(changes_, gain_).root_mean_square;
    since_best = change < 0.95 * least_change ? 0 : since_best + 1;
    if (since_best == 0) least_change = change;
    // Acceleration has no guarantee; once it stalls, plain sweeps take turns with it.
    if (sweep == 0 || !accelerating_ || since_best / patience % 2 == 1) anderson_.restart();
    const Anderson::Mix mix = anderson_.mix(values_, changes_, period_step, 0);
    gain_ = mix.gain + mix.mean_change;
  }
}

CostBounds PeriodIteration::evaluate(const PeriodChoices& choices) {
  return follow(
      choices, {}, [&](const CostBounds& bounds) { return wanted_width(bounds); },
      options_.max_sweeps);
}

CostBounds PeriodIteration::optimise(PeriodPlanner& planner, const std::vector<bool>& open_caps) {
  model_.meet_demand(prices_, open_caps, values_, closing_, scratch_);
  double first_width = 0;
  StopReason stop_reason = StopReason::finished;
  StallWatch stall;
  for (int round = 0;; ++round) {
    planner.choose(closing_, open_caps, choices_);
    CostBounds bounds = rates(choices_);
    const double width = bounds.upper - bounds.lower;
    if (width <= wanted_width(bounds)) return bounds;
    bounds.stop_reason = std::max(stop_reason, reason_to_stop());
    if (!bounds.converged()) return bounds;
    first_width = std::max(first_width, width);
    share_done_ = std::clamp(
        std::log(first_width / width) / std::log(first_width / (options_.tolerance * bounds.upper)),
        0.0, 1.0);

    stall.note(width);
    accelerating_ = stall.accelerating();
    // Early plans are soon replaced, and not worth evaluating well.
    const auto enough = [&](const CostBounds& now) {
      return std::max(width / 50, wanted_width(now) / 2);
    };
    stop_reason = follow(choices_, open_caps, enough, std::min(10 + 4 * round, 200)).stop_reason;
  }
}

CostBounds PeriodIteration::certify(PeriodPlanner& planner, const std::vector<bool>& open_caps) {
  model_.meet_demand(prices_, open_caps, values_, closing_, scratch_);
  PeriodChoices choices;
  planner.choose(closing_, open_caps, choices);
  return rates(choices);
}

PeriodPlans PeriodIteration::best_plans(PeriodPlanner& planner) {
  model_.meet_demand(prices_, {}, values_, closing_, scratch_);
  return planner.best_plans(closing_);
}

}  // namespace selsp
