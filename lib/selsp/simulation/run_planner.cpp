#include "selsp/simulation/run_planner.hpp"

#include <fmt/format.h>

#include <cmath>

#include "selsp/cyclic/common_cycle.hpp"

namespace selsp {
namespace {

/// Enough for the segments of a replication to differ in length.
constexpr double least_tapes = 64;
/// Of a replication's length: the least warm-up, and that where a cycle is longer than it.
constexpr double usual_warm_up = 0.05;
constexpr double long_warm_up = 0.12;
/// Each try at a stock that has not settled is so many times longer than the last.
constexpr double lengthening = 4;
/// A backlog that grows evenly through so many such tries is taken to grow for ever.
constexpr int most_drifting_windows = 3;
constexpr int most_windows_for_targets = 2;

}  // namespace

RunPlanner::RunPlanner(const Plant& plant, const DemandSource& source,
                       const SimulationOptions& options)
    : plant_(plant),
      source_(source),
      options_(options),
      // The plant's typical cycle is a guess, and so gets only a small part of the work allowed.
      first_length_(
          std::min(run_length(plant, source, options.orders),
                   std::max(options.orders, options.most_orders / 40) / source.order_rate())),
      tape_duration_(
          source.whole_periods(std::min(source.tape_duration(), first_length_ / least_tapes))) {
  first_length_ = std::max(first_length_, least_tapes * tape_duration_);
  window_ = window_for(first_length_, std::min(typical_cycle_time(plant), 0.1 * first_length_));
}

// Lengths go in steps, so that policies with like needs get the same window and pair up closely.
Window RunPlanner::window_for(double least_length, double cycle) const {
  constexpr double most_tapes = 1e18;
  const double factor = std::max(least_length, cycle / long_warm_up) / first_length_;
  const double steps = std::ceil(2 * std::log2(factor) - 1e-6);
  const double tapes = std::min(first_length_ * std::exp2(steps / 2) / tape_duration_, most_tapes);
  const double share =
      cycle <= usual_warm_up * tapes * tape_duration_ ? usual_warm_up : long_warm_up;
  return {.warm_up = static_cast<std::int64_t>(std::ceil(share * tapes)),
          .length = std::llround(tapes)};
}

bool RunPlanner::affordable(const Window& window, const Sample& sample) const {
  const double growth = static_cast<double>(window.length) / static_cast<double>(window_.length);
  // One who asks for long runs can wait for somewhat longer ones.
  return growth * sample.mean_work() <= options_.most_orders ||
         tape_duration_ * static_cast<double>(window.length) <= 2.01 * first_length_;
}

Doubt RunPlanner::doubt_about(const SteadyStateCheck& check, const Window& next) const {
  if (drifting_windows_ > 1 && !(check.drift > 0 && check.cycle > warm_up())) {
    return {
        Doubt::Kind::unstable,
        fmt::format(
            "the {} of '{}' grows without end, so there is no long-run cost: by {:.3g} units per "
            "time unit, over all {:.3g} time units that were simulated",
            check.drift < 0 ? "backlog" : "stock", plant_[check.drifting].name,
            std::abs(check.drift), length())};
  }
  std::string cause = fmt::format(
      "the {} has not settled after {:.3g} time units",
      check.unsettled == no_product ? "line" : "stock of '" + plant_[check.unsettled].name + "'",
      length());
  if (check.cycle > warm_up())
    cause = fmt::format(
        "{} lasts {:.3g} time units or more",
        check.slowest == no_product ? "a run" : "a cycle of '" + plant_[check.slowest].name + "'",
        check.cycle);
  const double rate = source_.order_rate();
  return {
      Doubt::Kind::too_slow,
      fmt::format("{}, and at an order rate of {:.3g} per time unit, runs that show the long "
                  "run would take too long. They need --scoring-orders {:.1e} or more",
                  cause, rate, 1.05 * rate * tape_duration_ * static_cast<double>(next.length))};
}

bool RunPlanner::review(const Sample& sample, SimulationResult& result) {
  const SteadyStateCheck check = check_steady_state(plant_, sample, warm_up());
  result.unseen_cost += check.neglected_cost;
  result.performance.cost.half_width += check.neglected_cost;
  const bool settled = check.unsettled == no_product && !check.line_unsettled;
  const bool drifts = check.drifting != no_product;
  drifting_windows_ = drifts ? drifting_windows_ + 1 : 0;
  if (!settled) memory_time_ = std::max(memory_time_, 2 * warm_up());
  result.memory_time = std::max(memory_time_, check.cycle);

  // The margin spares another try when the cycle turns out a little longer.
  const double cycle = drifts ? 0 : 1.1 * check.cycle;
  Window next = window_for(lengthening * length(), cycle);
  if (settled && check.cycle <= warm_up()) {
    if (options_.purpose != Purpose::scoring ||
        judge_targets(plant_, result.performance) != TargetVerdict::unclear ||
        ++windows_for_targets_ > most_windows_for_targets)
      return false;
  } else {
    if (check.cycle > warm_up() && !drifts) next = window_for(length(), cycle);
    result.doubt = doubt_about(check, next);
    if (check.drift < 0 && drifting_windows_ >= most_drifting_windows) return false;
  }
  if (!affordable(next, sample)) return false;
  window_ = next;
  return true;
}

}  // namespace selsp
