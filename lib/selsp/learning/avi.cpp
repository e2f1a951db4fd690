#include "selsp/learning/avi.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "selsp/core/error.hpp"
#include "selsp/core/keep_going.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/exact/prices.hpp"
#include "selsp/learning/expected_epochs.hpp"
#include "selsp/learning/sums.hpp"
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

/// The cost per time unit of the greedy policy, from several low starts. Every call meets the same
/// demand. `expected` may be null.
double frozen_cost(const Plant& plant, AviState& state, const ExpectedEpochs* expected) {
  constexpr int starts = 3;
  constexpr double share_of_training = 0.08;
  constexpr double least_steps = 20'000;
  const double steps =
      std::max(least_steps,
               share_of_training * static_cast<double>(state.settings.steps_between_checks)) /
      starts;
  const double length = steps * typical_cycle_time(plant) / epochs_per_cycle(plant);
  const StockLimits& limits = state.function.limits;
  const StreamKey key(state.settings.seed, Purpose::checking);
  double cost = 0;
  double time = 0;
  for (int start = 0; start < starts; ++start) {
    TrainingPath path(plant, limits, key.child(0).child(start), 0,
                      low_start(plant, limits, key.child(1), start));
    time += with_sums(state.function, plant, path, [&](auto sums) {
      double elapsed = 0;
      // A policy that only changes setups could take any number of steps.
      for (double step = 0; elapsed < length && step < 4 * steps; ++step) {
        const int action = sums.choose().action;
        if (expected != nullptr) cost += expected->of(path.setup(), action, path.stock()).cost;
        const TrainingPath::Epoch epoch =
            path.step(action, [&](int product, double stock) { sums.moved(product, stock); });
        if (expected == nullptr) cost += epoch.cost;
        elapsed += epoch.duration;
        sums.arrive(path.setup());
      }
      return elapsed;
    });
  }
  return cost / time;
}

void check_weights(const Plant& plant, AviState& state, const ExpectedEpochs* expected) {
  state.latest_cost = frozen_cost(plant, state, expected);
  if (state.steps % state.settings.steps_between_checks == 0 && state.latest_cost < state.kept.cost)
    state.kept = {state.function.weights, state.latest_cost, state.steps};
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
  }

  [[nodiscard]] const TrainingPath& path() const { return path_; }

  [[nodiscard]] const ExpectedEpochs* expected() const { return expected_ ? &*expected_ : nullptr; }

  template <class Sums>
  StopReason run(Sums sums, std::int64_t until) {
    constexpr std::int64_t steps_between_reports = 1 << 16;
    const std::int64_t interval = state_.settings.steps_between_restarts;
    StopReason reason = StopReason::finished;
    while (state_.steps < until && reason == StopReason::finished) {
      const std::int64_t restart = next_multiple(state_.steps, interval);
      take_steps(sums, std::min({until, restart, state_.curve.next_mark(),
                                 state_.steps + steps_between_reports}));
      if (state_.steps == restart) {
        jump(path_, sums,
             low_start(plant_, state_.function.limits,
                       StreamKey(state_.settings.seed, Purpose::sampling), restart / interval));
      }
      require_sane(sums.choose().value);
      state_.curve.reach(state_.steps);
      const double done = static_cast<double>(state_.steps) / static_cast<double>(options_.steps);
      if (done < 1 && !keep_going(options_.progress, "training", done))
        reason = StopReason::interrupted;
    }
    sums.store();
    for (const double weight : state_.function.weights) require_sane(weight);
    state_.position = path_.position();
    return reason;
  }

 private:
  void require_sane(double value) const {
    if (std::abs(value) < largest_value_) return;
    throw InputError(fmt::format("the training diverged within {} steps; use a smaller step size",
                                 state_.steps));
  }

  template <class Sums>
  void take_steps(Sums& sums, std::int64_t until) {
    // Adding and removing this rounds a change to a multiple of 2^-48 of the largest value, on
    // which sums of weights are exact in any order.
    const double rounder = 24 * largest_value_;
    const double decay = state_.settings.step_size_decay;
    const double numerator = state_.settings.first_step_size * decay;
    const bool own_rule = static_cast<bool>(options_.step_size);
    double cost = state_.curve.stretch_cost;
    double time = state_.curve.stretch_time;
    for (std::int64_t step = state_.steps; step < until; ++step) {
      const GreedyChoice choice = sums.choose();
      sums.begin(state_.function.part(path_.setup(), choice.action));
      ExpectedEpochs::Epoch target;
      if (expected_) target = expected_->of(path_.setup(), choice.action, path_.stock());
      const TrainingPath::Epoch epoch =
          path_.step(choice.action, [&](int product, double stock) { sums.moved(product, stock); });

      if (!expected_) target = {epoch.cost, epoch.discount};
      const double error =
          (target.cost - choice.value) + target.discount * sums.arrive(path_.setup());
      const double step_size =
          own_rule ? options_.step_size(step + 1) : numerator / (decay + static_cast<double>(step));
      sums.update((step_size * error + rounder) - rounder);
      cost += epoch.cost;
      time += epoch.duration;
    }
    state_.steps = std::max(state_.steps, until);
    state_.curve.stretch_cost = cost;
    state_.curve.stretch_time = time;
  }

  const Plant& plant_;
  AviState& state_;
  const AviOptions& options_;
  TrainingPath path_;
  std::optional<ExpectedEpochs> expected_;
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
    reason = with_sums(state.function, plant, trainer.path(),
                       [&](auto sums) { return trainer.run(std::move(sums), until); });
    if (interval > 0) check_weights(plant, state, trainer.expected());
  }
  return reason;
}

}  // namespace selsp
