#include "selsp/learning/avi.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "selsp/core/error.hpp"
#include "selsp/core/keep_going.hpp"
#include "selsp/exact/prices.hpp"
#include "selsp/learning/expected_epochs.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/learning/piecewise_sums.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

/// The view of piecewise_sums.hpp for any basis, by plain summation.
class PlainSums {
 public:
  PlainSums(ValueFunction& function, const Plant& plant, const std::vector<double>& stock,
            int setup)
      : function_(function), plant_(plant), stock_(stock) {
    arrive(setup);
  }

  GreedyChoice choose() { return selsp::choose(function_, plant_, {setup_, stock_}, features_); }
  void begin(int part) {
    part_ = part;
    std::swap(left_, features_);
  }
  void moved(int /*product*/, double /*stock*/) {}
  double arrive(int setup) {
    setup_ = setup;
    function_.evaluate(stock_, features_);
    return choose().value;
  }
  void update(double change) {
    double* weights = &function_.weights[part_ * function_.basis->size()];
    for (const auto& [index, value] : left_) weights[index] += change * value;
  }
  void store() {}

 private:
  ValueFunction& function_;
  const Plant& plant_;
  const std::vector<double>& stock_;
  std::vector<Basis::Feature> features_;
  std::vector<Basis::Feature> left_;
  int setup_ = no_product;
  int part_ = 0;
};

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

class Trainer {
 public:
  Trainer(const Plant& plant, AviState& state, const AviOptions& options)
      : state_(state),
        options_(options),
        path_(plant, state.function.limits, StreamKey(state.settings.seed, Purpose::training),
              state.settings.sampled_costs ? state.settings.discount_rate : 0, state.position),
        largest_value_(0x1p8 * value_scale(plant, state)) {
    if (!state.settings.sampled_costs)
      expected_.emplace(plant, state.function.limits, state.settings.discount_rate);
  }

  [[nodiscard]] const TrainingPath& path() const { return path_; }

  template <class Sums>
  StopReason run(Sums sums) {
    constexpr std::int64_t steps_between_reports = 1 << 16;
    StopReason reason = StopReason::finished;
    while (state_.steps < options_.steps && reason == StopReason::finished) {
      const std::int64_t mark = state_.curve.next_mark();
      take_steps(sums, std::min({options_.steps, mark, state_.steps + steps_between_reports}));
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
  ValueFunction& function = state.function;
  const std::vector<double>& stock = trainer.path().stock();
  const int setup = trainer.path().setup();
  const auto* basis = dynamic_cast<const PiecewiseBasis*>(function.basis.get());
  if (basis == nullptr || basis->limits() != function.limits) {
    return trainer.run(PlainSums(function, plant, stock, setup));
  }
  const auto unrolled = [&]<int Products>() {
    return basis->pair_bins() > 0
               ? trainer.run(UnrolledSums<Products, true>(function, *basis, plant, stock, setup))
               : trainer.run(UnrolledSums<Products, false>(function, *basis, plant, stock, setup));
  };
  switch (plant.size()) {
    case 2:
      return unrolled.operator()<2>();
    case 3:
      return unrolled.operator()<3>();
    case 4:
      return unrolled.operator()<4>();
    default:
      return trainer.run(RunningSums(function, *basis, plant, stock, setup));
  }
}

}  // namespace selsp
