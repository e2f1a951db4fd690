#include <fmt/format.h>

#include <cmath>

#include "harness.hpp"
#include "plain_path.hpp"
#include "selsp/methods/saved_avi.hpp"
#include "selsp/tasks/find.hpp"

namespace selsp::bench {
namespace {

/// The baseline: the paper's figure 1 as it stands. Each of its two minimisations sums every
/// partial function from scratch.
class PlainTrainer {
 public:
  PlainTrainer(const Plant& plant, const AviState& start)
      : plant_(plant),
        function_(start.function),
        settings_(start.settings),
        path_(plant, start.position.stock, StreamKey(1, Purpose::training)),
        sums_(2 * plant.size() + 1) {}

  /// Returns the cost per time unit along the way.
  double train(std::int64_t steps) {
    std::vector<Basis::Feature> here;
    std::vector<Basis::Feature> next;
    function_.basis->evaluate(path_.stock, here);
    const std::size_t size = function_.basis->size();
    double total = 0;
    const double begin = path_.now;
    for (std::int64_t step = 0; step < steps; ++step) {
      const GreedyChoice choice = minimise(here);
      double* weights = &function_.weights[function_.part(path_.setup, choice.action) * size];
      const double start = path_.now;
      const double cost = path_.step(choice.action);
      function_.basis->evaluate(path_.stock, next);
      const double target =
          cost + std::exp(-settings_.discount_rate * (path_.now - start)) * minimise(next).value;
      const double decay = settings_.step_size_decay;
      const double change = settings_.first_step_size * decay /
                            (decay + static_cast<double>(step)) * (target - choice.value);
      for (const Basis::Feature& feature : here) weights[feature.index] += change;
      std::swap(here, next);
      total += cost;
    }
    return total / (path_.now - begin);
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
      const double value = sums_[function_.part(path_.setup, n)];
      if (value < best.value && (n != path_.setup || path_.stock[n] < function_.limits.caps[n]))
        best = {n, value};
    }
    return best;
  }

  const Plant& plant_;
  ValueFunction function_;
  AviSettings settings_;
  PlainPath path_;
  std::vector<double> sums_;
};

}  // namespace

void training() {
  constexpr std::int64_t steps = 1'000'000;
  for (const std::string prefix : {"three", "ten"}) {
    std::vector<double> ratios;
    for (const std::string& name : family(prefix, 4)) {
      // Both go on from one trained state, since the first steps are not typical.
      const Plant plant = bundled_plant(name);
      const Outcome trained = found(plant, "avi-pairwise", {.steps = 30 * steps});
      AviState start = dynamic_cast<const SavedAvi&>(*trained.policy).state();
      start.settings.first_step_size /=
          1 + static_cast<double>(start.steps) / start.settings.step_size_decay;
      start.steps = 0;
      start.curve = {};

      PlainTrainer baseline(plant, start);
      double plain_cost = 0;
      const double plain = seconds([&] { plain_cost = baseline.train(steps); }, 3);
      const double fast =
          seconds([&] { train_avi(plant, start, {.steps = start.steps + steps}); }, 3);
      require_agreement(start.curve.points.back().cost, plain_cost, 0.5);
      ratios.push_back(plain / fast);
      fmt::print("{}: baseline {:.0f} ns a step, selsp {:.1f} ns: {:.1f}x\n", name,
                 1e9 * plain / steps, 1e9 * fast / steps, ratios.back());
    }
    fmt::print("{} products: {:.1f}x in geometric mean\n", prefix, geometric_mean(ratios));
  }
}

}  // namespace selsp::bench
