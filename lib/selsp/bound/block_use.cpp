#include "selsp/bound/block_use.hpp"

#include "selsp/core/random.hpp"
#include "selsp/exact/choice.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// A cycle has about as many steps as the products have levels, so this is a number of cycles.
constexpr int path_steps_per_level = 200;
constexpr int least_path_steps = 10'000;
constexpr int most_path_steps = 1'000'000;

/// The curve that is 1 at one of the knots, and 0 at the others.
StockCurve peak_at(const std::vector<int>& knots, std::size_t knot) {
  StockCurve peak{knots, std::vector<double>(knots.size())};
  peak.rates[knot] = 1;
  return peak;
}

/// Follows a policy, and counts the levels at which each kind of step starts.
class BlockPath {
 public:
  BlockPath(const FactoredModel& factored, const IterationResult& solution)
      : factored_(factored),
        model_(factored.model()),
        actions_(solution.actions),
        random_(StreamKey(1, Purpose::sampling)),
        setup_costs_(products()) {
    const StockGrid& grid = model_.grid();
    for (int n = 0; n < products(); ++n) {
      levels_.push_back(grid.limits().backlog(n));
      idle_time_.emplace_back(grid.levels(n));
    }
    starts_.assign(model_.steps().size(), idle_time_);
    std::vector<double> scratch(grid.cells());
    for (int index = 0; index < std::ssize(model_.steps()); ++index) {
      factored.step_values(index, solution.values.data(), solution.bounds.cost(),
                           step_values_.emplace_back(grid.cells()).data(), scratch.data());
    }
  }

  void advance() {
    std::size_t cell = 0;
    for (int n = 0; n < products(); ++n) cell += levels_[n] * model_.grid().stride(n);
    const Action product = actions_[model_.grid().state(setup_, cell)];
    if (product == no_product) {
      idle();
    } else {
      work(best_move(product, cell));
    }
  }

  [[nodiscard]] ProductUse use_of(int product) const {
    const Prices& prices = factored_.prices();
    const std::vector<int>& knots = prices.surcharges[product].idle.knots;
    ProductUse use{setup_costs_[product] / time_, std::vector<double>(knots.size()),
                   std::vector<double>(knots.size())};
    std::vector<StockCurve> peaks(knots.size());
    for (std::size_t knot = 0; knot < knots.size(); ++knot) peaks[knot] = peak_at(knots, knot);

    for (int level = 0; level < model_.grid().levels(product); ++level) {
      const int stock = level - model_.grid().limits().backlog(product);
      const double idle_share = idle_time_[product][level] / time_;
      use.cost += idle_share * prices.cost(product, model_.idle_usage(product, level));
      for (std::size_t knot = 0; knot < knots.size(); ++knot)
        use.idle_time[knot] += idle_share * peaks[knot].at(stock);

      for (std::size_t index = 0; index < starts_.size(); ++index) {
        const MarkovModel::Step& step = model_.steps()[index];
        const double rate = starts_[index][product][level] / time_;
        use.cost += rate * prices.cost(product, model_.usage(step, product, level));
        if (step.product == product) {
          if (step.makes_unit) use.cost += rate * prices.unit[product];
          continue;
        }
        for (std::size_t knot = 0; knot < knots.size(); ++knot) {
          use.waiting_time[knot] +=
              rate *
              peaks[knot].over_step(step.depletions[product].stock_time, step.duration, stock);
        }
      }
    }
    return use;
  }

 private:
  [[nodiscard]] int products() const { return model_.grid().products(); }

  /// An action names a product, which a block can reach in several ways.
  [[nodiscard]] MarkovModel::Move best_move(int product, std::size_t cell) const {
    MarkovModel::Move best{.product = product, .step = product};
    double least = product == setup_ ? step_values_[product][cell] : infinity;
    for (const MarkovModel::Move& move : model_.moves(setup_)) {
      const double value = move.cost + step_values_[move.step][cell];
      if (move.product != product || value >= least) continue;
      least = value;
      best = move;
    }
    return best;
  }

  void idle() {
    const double duration = 1 / total_order_rate(model_.plant());
    time_ += duration;
    for (int n = 0; n < products(); ++n) idle_time_[n][levels_[n]] += duration;
    int ordered = 0;
    for (double chance = random_.uniform(); ordered + 1 < products(); ++ordered) {
      chance -= CompoundPoisson(model_.plant()[ordered]).order_rate * duration;
      if (chance < 0) break;
    }
    deplete(ordered, model_.one_order(ordered));
    setup_ = model_.after_idling(setup_);
  }

  /// Takes the products' demands as independent, which they are not quite under a random time.
  void work(const MarkovModel::Move& move) {
    const MarkovModel::Step& step = model_.steps()[move.step];
    time_ += step.duration;
    setup_costs_[move.product] += move.cost;
    for (int n = 0; n < products(); ++n) {
      starts_[move.step][n][levels_[n]] += 1;
      deplete(n, step.depletions[n]);
    }
    int& made = levels_[move.product];
    if (step.makes_unit) made = std::min(made + 1, model_.grid().levels(move.product) - 1);
    setup_ = move.product;
  }

  void deplete(int product, const Depletion& depletion) {
    const double chance = random_.uniform();
    int demand = 0;
    while (demand < levels_[product] && chance < depletion.at_least[demand + 1]) ++demand;
    levels_[product] -= demand;
  }

  using PerLevel = std::vector<std::vector<double>>;  // by product and level

  const FactoredModel& factored_;
  const MarkovModel& model_;
  const std::vector<Action>& actions_;
  std::vector<std::vector<double>> step_values_;
  RandomStream random_;
  int setup_ = no_product;
  std::vector<int> levels_;
  double time_ = 0;
  std::vector<double> setup_costs_;
  PerLevel idle_time_;
  std::vector<PerLevel> starts_;
};

}  // namespace

std::vector<ProductUse> sampled_use(const FactoredModel& model, const IterationResult& solution) {
  const StockGrid& grid = model.grid();
  double levels = 0;
  for (int n = 0; n < grid.products(); ++n) levels += grid.levels(n);
  const auto steps = static_cast<int>(
      std::clamp<double>(path_steps_per_level * levels, least_path_steps, most_path_steps));
  BlockPath path(model, solution);
  for (int step = 0; step < steps; ++step) path.advance();
  std::vector<ProductUse> uses(grid.products());
  for (int n = 0; n < grid.products(); ++n) uses[n] = path.use_of(n);
  return uses;
}

}  // namespace selsp
