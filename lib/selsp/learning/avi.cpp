#include "selsp/learning/avi.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "selsp/core/error.hpp"
#include "selsp/core/keep_going.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/exact/prices.hpp"
#include "selsp/learning/avi_steps.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

/// A power of two above the discounted cost of any sensible policy.
double value_scale(const Plant& plant, const AviState& state) {
  const Prices prices = Prices::of(plant, state.function.limits);
  double rate = 0;
  double setups = 0;
  for (int n = 0; n < plant.size(); ++n) {
    const Product& product = plant[n];
    rate += (product.lost_sale_cost + product.unit_cost + 2 * prices.usage[n].overflow) *
                product.demand_mean +
            product.holding_cost * state.function.limits.caps[n];
    for (int from = no_product; from < plant.size(); ++from) {
      setups = std::max(setups, plant.setup_cost(from, n) + product.lost_sale_cost);
    }
  }
  return std::exp2(std::ceil(std::log2(rate / state.settings.discount_rate + setups + 1e-30)));
}

/// The first multiple of `interval` above `steps`; never, if it is 0.
std::int64_t next_multiple(std::int64_t steps, std::int64_t interval) {
  return interval > 0 ? (steps / interval + 1) * interval
                      : std::numeric_limits<std::int64_t>::max();
}

class Trainer {
 public:
  Trainer(const Plant& plant, AviState& state, const AviOptions& options)
      : plant_(plant),
        state_(state),
        options_(options),
        path_(plant, state.function.limits, StreamKey(state.settings.seed, Purpose::training),
              state.settings.sampled_costs ? state.settings.discount_rate : 0, state.position),
        largest_value_(0x1p8 * value_scale(plant, state)) {
    if (!state.settings.sampled_costs)
      expected_.emplace(plant, state.function.limits, state.settings.discount_rate);
    if (PiecewiseRows::suits(state.function) && !options.step_size)
      rows_.emplace(state.function, plant);
  }

  StopReason run(std::int64_t until) {
    constexpr std::int64_t steps_between_reports = 1 << 16;
    const std::int64_t interval = state_.settings.steps_between_restarts;
    StopReason reason = StopReason::finished;
    while (state_.steps < until && reason == StopReason::finished) {
      const std::int64_t restart = next_multiple(state_.steps, interval);
      learn(std::min(
          {until, restart, state_.curve.next_mark(), state_.steps + steps_between_reports}));
      if (state_.steps == restart) {
        path_.jump_to(low_start(plant_, state_.function.limits,
                                StreamKey(state_.settings.seed, Purpose::sampling),
                                restart / interval));
      }
      state_.curve.reach(state_.steps);
      const double done = static_cast<double>(state_.steps) / static_cast<double>(options_.steps);
      if (done < 1 && !keep_going(options_.progress, "training", done))
        reason = StopReason::interrupted;
    }
    if (rows_) rows_->store(state_.function);
    for (const double weight : state_.function.weights) require_sane(weight);
    state_.position = path_.position();
    return reason;
  }

  /// The cost per time unit of the greedy policy, from several low starts. Every call meets the
  /// same demand.
  double frozen_cost() {
    constexpr int starts = 3;
    constexpr double share_of_training = 0.08;
    constexpr double least_steps = 20'000;
    const double steps =
        std::max(least_steps,
                 share_of_training * static_cast<double>(state_.settings.steps_between_checks)) /
        starts;
    const StockLimits& limits = state_.function.limits;
    const StreamKey key(state_.settings.seed, Purpose::checking);
    double cost = 0;
    double time = 0;
    for (int start = 0; start < starts; ++start) {
      TrainingPath path(plant_, limits, key.child(0).child(start), 0,
                        low_start(plant_, limits, key.child(1), start));
      // A policy that only changes setups could take any number of steps.
      const AviSteps taken =
          take({.end = std::llround(4 * steps),
                .end_time = steps * typical_cycle_time(plant_) / epochs_per_cycle(plant_)},
               path, {});
      cost += taken.cost;
      time += taken.time;
    }
    return cost / time;
  }

 private:
  void require_sane(double value) const {
    if (std::abs(value) < largest_value_) return;
    throw InputError(fmt::format("the training diverged within {} steps; use a smaller step size",
                                 state_.steps));
  }

  AviSteps take(AviSteps steps, TrainingPath& path,
                const std::function<double(std::int64_t)>& step_size) {
    steps.expected = expected_ ? &*expected_ : nullptr;
    return rows_ ? take_piecewise_steps(steps, path, *rows_)
                 : take_plain_steps(steps, path, plant_, state_.function, step_size);
  }

  void learn(std::int64_t until) {
    const AviSettings& settings = state_.settings;
    const AviSteps taken =
        take({.size_numerator = settings.first_step_size * settings.step_size_decay,
              .size_decay = settings.step_size_decay,
              .rounder = 24 * largest_value_,  // to 2^-48 of that value
              .end = until,
              .step = state_.steps,
              .cost = state_.curve.stretch_cost,
              .time = state_.curve.stretch_time},
             path_, options_.step_size);
    state_.steps = taken.step;
    state_.curve.stretch_cost = taken.cost;
    state_.curve.stretch_time = taken.time;
    require_sane(taken.value);
  }

  const Plant& plant_;
  AviState& state_;
  const AviOptions& options_;
  TrainingPath path_;
  std::optional<ExpectedEpochs> expected_;
  /// Where the basis allows it, these hold the weights meanwhile.
  std::optional<PiecewiseRows> rows_;
  double largest_value_;
};

void check(const Plant& plant, const AviState& state) {
  require_fit("approximate value iteration", fixed_time_markov_misfit(plant));
  const AviSettings& settings = state.settings;
  for (const double value :
       {settings.discount_rate, settings.first_step_size, settings.step_size_decay}) {
    if (value > 1e-30 && value < 1e30) continue;
    throw InputError("the discount rate, the step size and its decay must be positive and finite");
  }
  if (state.function.products() != plant.size()) throw InputError("one cap per product is needed");
  for (int n = 0; n < plant.size(); ++n) {
    if (state.function.limits.caps[n] <= plant.stock_limit(n)) continue;
    throw InputError(fmt::format("product '{}': the cap is above its limit", plant[n].name));
  }
}

/// Between the paper's values at 3, 5 and 10 products, as a power of the number of products.
double by_size(int products, double at_three, double at_five, double at_ten) {
  const auto between = [&](double low, double high, double from, double to) {
    return from * std::pow(to / from, std::log(products / low) / std::log(high / low));
  };
  if (products <= 3) return at_three;
  if (products == 5 || products >= 10) return products == 5 ? at_five : at_ten;
  return products < 5 ? between(3, 5, at_three, at_five) : between(5, 10, at_five, at_ten);
}

}  // namespace

double epochs_per_cycle(const Plant& plant) {
  double rate = total_order_rate(plant);
  for (const int n : plant.by_name())
    rate += std::min(plant[n].demand_mean, 1 / plant[n].unit_time);
  return rate * typical_cycle_time(plant);
}

std::int64_t paper_steps(int products) { return std::llround(by_size(products, 1e8, 2e8, 5e8)); }

AviSettings paper_settings(int products) {
  // Beyond ten products the step shrinks as the active functions grow in number, or it diverges.
  const double crowding = std::max(1.0, products * (products + 1) / 110.0);
  return {.first_step_size = by_size(products, 0.1, 0.05, 0.02) / crowding,
          .step_size_decay = static_cast<double>(paper_steps(products)) / 100};
}

AviState start_avi(const Plant& plant, ValueFunction function, const AviSettings& settings) {
  AviState state{.settings = settings, .function = std::move(function)};
  check(plant, state);
  state.position = first_position(plant, plant.dead_stocks(), state.function.limits);
  return state;
}

StopReason train_avi(const Plant& plant, AviState& state, const AviOptions& options) {
  check(plant, state);
  Trainer trainer(plant, state, options);
  const std::int64_t interval = state.settings.steps_between_checks;
  StopReason reason = StopReason::finished;
  while (state.steps < options.steps && reason == StopReason::finished) {
    const std::int64_t until = std::min(options.steps, next_multiple(state.steps, interval));
    reason = trainer.run(until);
    if (interval == 0) continue;
    state.latest_cost = trainer.frozen_cost();
    if (state.steps % interval == 0 && state.latest_cost < state.kept.cost)
      state.kept = {state.function.weights, state.latest_cost, state.steps};
  }
  return reason;
}

}  // namespace selsp
