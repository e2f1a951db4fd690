#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>

#include "harness.hpp"
#include "selsp/exact/markov_model.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp::bench {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;

constexpr double tolerance = 1e-4;

/// The baseline: plain relative value iteration, with one dense Eigen product per axis and step.
/// For plants whose setups depend on the product alone and take time.
class PlainSweeps {
 public:
  explicit PlainSweeps(const Plant& plant)
      : model_(plant, stated_limits(plant)), cells_(static_cast<Index>(grid().cells())) {
    for (const MarkovModel::Step& step : model_.steps()) {
      Step& dense =
          steps_.emplace_back(Step{.cost = ArrayXd::Zero(cells_), .duration = step.duration});
      dense.cost +=
          step.makes_unit ? plant[step.product].unit_cost : plant[step.product].setup_cost;
      for (int n = 0; n < plant.size(); ++n)
        add_axis(dense, n, step.depletions[n], step.makes_unit && n == step.product, 1);
    }
    idle_ = {.cost = ArrayXd::Zero(cells_), .duration = 1 / total_order_rate(plant)};
    for (int n = 0; n < plant.size(); ++n) {
      Depletion order = model_.one_order(n);
      const double share = CompoundPoisson(plant[n]).order_rate * idle_.duration;
      for (int y = 0; y < grid().levels(n); ++y) order.stock_time[y] = y * idle_.duration / share;
      add_axis(idle_, n, order, false, share);
    }
  }

  CostBounds solve() {
    const int count = grid().products();
    double step_size = idle_.duration;
    for (const Step& step : steps_) step_size = std::min(step_size, step.duration);
    Eigen::ArrayXXd values = Eigen::ArrayXXd::Zero(cells_, count + 1);
    Eigen::ArrayXXd rates = values;
    ArrayXd next(cells_);
    ArrayXd scratch(cells_);
    for (CostBounds bounds;; ++bounds.sweeps) {
      next = idle_.cost;
      for (int n = 0; n < count; ++n) {
        along(n, idle_.matrices[n], values.data(), scratch.data());
        next += scratch;
      }
      for (int m = 0; m <= count; ++m) rates.col(m) = (next - values.col(m)) * (1 / idle_.duration);
      for (std::size_t i = 0; i < steps_.size(); ++i) {
        const MarkovModel::Step& step = model_.steps()[i];
        for (int n = 0; n < count; ++n) {
          along(n, steps_[i].matrices[n], n == 0 ? &values(0, step.product + 1) : next.data(),
                scratch.data());
          next.swap(scratch);
        }
        next += steps_[i].cost;
        for (int m = 0; m <= count; ++m) {
          if ((m == step.product + 1) == step.makes_unit)
            rates.col(m) = rates.col(m).min((next - values.col(m)) * (1 / step.duration));
        }
      }
      bounds.lower = rates.minCoeff();
      bounds.upper = rates.maxCoeff();
      if (bounds.upper - bounds.lower <= tolerance * bounds.lower) return bounds;
      values += 0.95 * step_size * (rates - rates(0, 0));
    }
  }

 private:
  struct Step {
    std::vector<MatrixXd> matrices;
    ArrayXd cost;
    double duration = 0;
  };

  [[nodiscard]] const StockGrid& grid() const { return model_.grid(); }

  void add_axis(Step& step, int n, const Depletion& depletion, bool adds_unit,
                double weight) const {
    const int levels = grid().levels(n);
    const int added = adds_unit ? 1 : 0;
    MatrixXd& matrix = step.matrices.emplace_back(MatrixXd::Zero(levels, levels));
    for (int from = 0; from + added < levels; ++from) {
      for (int to = 0; to <= from; ++to)
        matrix(from, to + added) = weight * depletion.chance(from, to);
    }
    const Product& product = model_.plant()[n];
    for (Index cell = 0; cell < cells_; ++cell) {
      const int y = grid().stock_of(cell, n);
      step.cost[cell] += y + added == levels
                             ? HUGE_VAL
                             : weight * (product.holding_cost * depletion.stock_time[y] +
                                         product.lost_sale_cost * depletion.lost[y]);
    }
  }

  void along(int axis, const MatrixXd& matrix, const double* in, double* out) const {
    using In = Eigen::Map<const MatrixXd>;
    using Out = Eigen::Map<MatrixXd>;
    const Index levels = matrix.rows();
    const auto inner = static_cast<Index>(grid().stride(axis));
    if (inner == 1) {
      Out(out, levels, cells_ / levels).noalias() = matrix * In(in, levels, cells_ / levels);
      return;
    }
    for (Index at = 0; at < cells_; at += inner * levels) {
      Out(out + at, inner, levels).noalias() = In(in + at, inner, levels) * matrix.transpose();
    }
  }

  MarkovModel model_;
  Index cells_;
  std::vector<Step> steps_;
  Step idle_;
};

/// Prints both times and returns their ratio. The product's includes building its model.
double race(const std::string& name, const Plant& plant,
            const std::function<CostBounds()>& baseline) {
  CostBounds plain;
  CostBounds fast;
  const double plain_time = seconds([&] { plain = baseline(); });
  const double fast_time = seconds(
      [&] { fast = solve(plant, {.iteration = {.tolerance = tolerance}}).table.bounds; }, 3);
  require_agreement(fast.cost(), plain.cost(), tolerance);
  fmt::print("{}: baseline {:.0f} ms in {} sweeps, selsp {:.1f} ms in {}: {:.0f}x\n", name,
             1e3 * plain_time, plain.sweeps, 1e3 * fast_time, fast.sweeps, plain_time / fast_time);
  return plain_time / fast_time;
}

}  // namespace

void exact() {
  PlantSpec spec = bundled_plant("tiny-three").spec();
  for (Product& product : spec.products) product.max_stock = 12;
  const Plant tiny(spec);
  const SparseSmdp sparse = MarkovModel(tiny, stated_limits(tiny)).to_sparse();
  race("tiny-three, caps of 12, against the sparse matrix", tiny,
       [&] { return relative_value_iteration(sparse, {.tolerance = tolerance}).bounds; });

  std::vector<double> ratios;
  for (const std::string& name : family("three", 12)) {
    const Plant plant = bundled_plant(name);
    PlainSweeps baseline(plant);
    ratios.push_back(race(name, plant, [&] { return baseline.solve(); }));
  }
  fmt::print("Against plain sweeps: {:.0f}x in geometric mean, {:.0f}x at least\n",
             geometric_mean(ratios), std::ranges::min(ratios));
}

void large() {
  for (const std::string name : {"large-three", "large-four", "large-five"}) {
    const Plant plant = bundled_plant(name);
    CostBounds bounds;
    const auto work = [&] {
      bounds = solve(plant, {.iteration = {.tolerance = 1e-3}}).table.bounds;
    };
    double one = 0;
    const double bytes = peak_bytes([&] { one = seconds(work); });
    const double two = seconds(work, 1, 2);
    fmt::print(
        "{}: {:.6g} to {:.6g} in {} sweeps; {:.1f} s on one thread, {:.1f} s on two: {:.2f}x; "
        "{:.1f} bytes a state\n",
        name, bounds.lower, bounds.upper, bounds.sweeps, one, two, one / two,
        bytes / stated_limits(plant).count_states());
  }
}

}  // namespace selsp::bench
