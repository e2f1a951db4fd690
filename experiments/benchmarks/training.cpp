#include <algorithm>
#include <cmath>

#include "harness.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/study/run_methods.hpp"

namespace selsp::bench {
namespace {

/// The baseline: the paper's figure 1 as it stands. Each of its two minimisations sums every
/// partial function from scratch, and each product draws its next customer when the last has come.
class PlainTrainer {
 public:
  PlainTrainer(const Plant& plant, const AviState& start)
      : plant_(plant),
        function_(start.function),
        settings_(start.settings),
        stock_(start.position.stock),
        sums_(2 * plant.size() + 1) {
    for (const Product& product : plant.products()) {
      const CompoundPoisson demand(product);
      mean_gaps_.push_back(1 / demand.order_rate);
      size_scales_.push_back(-1 / std::log1p(-demand.single_unit_chance));
      arrivals_.push_back(mean_gaps_.back() * random_.exponential());
    }
  }

  /// Returns the cost per time unit along the way.
  double train(std::int64_t steps) {
    std::vector<Basis::Feature> here;
    std::vector<Basis::Feature> next;
    function_.basis->evaluate(stock_, here);
    const std::size_t size = function_.basis->size();
    double total = 0;
    for (std::int64_t step = 0; step < steps; ++step) {
      const GreedyChoice choice = minimise(here);
      double* weights = &function_.weights[function_.part(setup_, choice.action) * size];
      const double start = now_;
      const double cost = advance(choice.action);
      function_.basis->evaluate(stock_, next);
      const double target =
          cost + std::exp(-settings_.discount_rate * (now_ - start)) * minimise(next).value;
      const double decay = settings_.step_size_decay;
      const double change = settings_.first_step_size * decay /
                            (decay + static_cast<double>(step)) * (target - choice.value);
      for (const Basis::Feature& feature : here) weights[feature.index] += change;
      std::swap(here, next);
      total += cost;
    }
    return total / now_;
  }

 private:
  GreedyChoice minimise(const std::vector<Basis::Feature>& features) {
    const std::size_t size = function_.weights.size() / sums_.size();
    for (std::size_t part = 0; part < sums_.size(); ++part) {
      double sum = 0;
      for (const Basis::Feature& feature : features)
        sum += function_.weights[part * size + feature.index];
      sums_[part] = sum;
    }
    GreedyChoice best{no_product, sums_[0]};
    for (int n = 0; n < plant_.size(); ++n) {
      const double value = sums_[function_.part(setup_, n)];
      if (value < best.value && (n != setup_ || stock_[n] < function_.caps[n])) best = {n, value};
    }
    return best;
  }

  double advance(int action) {
    const bool makes = action != no_product && action == setup_;
    double end = std::ranges::min(arrivals_);
    if (action != no_product)
      end = now_ + (makes ? plant_[action].unit_time : plant_[action].setup_time);
    double cost = 0;
    for (int n = 0; n < plant_.size(); ++n) {
      cost += plant_[n].holding_cost * stock_[n] * (end - now_);
      for (double& time = arrivals_[n]; time <= end;
           time += mean_gaps_[n] * random_.exponential()) {
        const double size = 1 + static_cast<int>(size_scales_[n] * random_.exponential());
        const double served = std::min(size, stock_[n]);
        stock_[n] -= served;
        cost += plant_[n].lost_sale_cost * (size - served) -
                plant_[n].holding_cost * served * (end - time);
      }
    }
    if (makes) stock_[action] += 1;
    setup_ = action;
    now_ = end;
    return cost;
  }

  const Plant& plant_;
  ValueFunction function_;
  AviSettings settings_;
  RandomStream random_{StreamKey(1, Purpose::training)};
  std::vector<double> stock_;
  std::vector<double> sums_;
  std::vector<double> mean_gaps_;
  std::vector<double> size_scales_;
  std::vector<double> arrivals_;
  int setup_ = no_product;
  double now_ = 0;
};

}  // namespace

void training() {
  constexpr std::int64_t steps = 3'000'000;
  for (const std::string prefix : {"three", "ten"}) {
    std::vector<double> ratios;
    for (const std::string& name : family(prefix, 4)) {
      // Both go on from one trained state, since the first steps are not typical.
      const Plant plant = bundled_plant(name);
      const Outcome trained = run_method(plant, find_method("avi-pairwise"), {.steps = 10 * steps});
      AviState start = *std::get<SavedAvi>(trained.policy).content;
      start.settings.first_step_size /=
          1 + static_cast<double>(start.steps) / start.settings.step_size_decay;
      start.steps = 0;
      start.curve = {};

      PlainTrainer baseline(plant, start);
      double plain_cost = 0;
      const double plain = seconds([&] { plain_cost = baseline.train(steps); });
      const double fast = seconds([&] { train_avi(plant, start, {.steps = steps}); });
      require_agreement(start.curve.points.back().cost, plain_cost, 0.5);
      ratios.push_back(plain / fast);
      fmt::print("{}: baseline {:.0f} ns a step, selsp {:.1f} ns: {:.1f}x\n", name,
                 1e9 * plain / steps, 1e9 * fast / steps, ratios.back());
    }
    fmt::print("{} products: {:.1f}x in geometric mean\n", prefix, geometric_mean(ratios));
  }
}

}  // namespace selsp::bench
