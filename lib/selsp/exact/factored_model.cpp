#include "selsp/exact/factored_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "selsp/core/parallel.hpp"
#include "selsp/exact/choice.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {

namespace {

/// The time to climb one level is a busy period. The others' demand in it is fitted by two moments.
std::vector<AxisMatrix> climb_matrices(const MarkovModel& model, int index) {
  constexpr double high_load = 0.35;  // below it, the sweeps saved do not pay for these products
  const Product& made = model.plant()[index];
  const double spare = 1 - made.demand_mean * made.unit_time;
  if (1 - spare < high_load || 1 - spare >= FactoredModel::highest_climbing_load) return {};
  const double time = made.unit_time / spare;
  const double time_variance =
      (made.demand_variance + std::pow(made.unit_time_cv, 2) / made.unit_time) * std::pow(time, 3);
  std::vector<AxisMatrix> matrices;
  for (int n = 0; n < model.plant().size(); ++n) {
    if (n == index) continue;
    Product other = model.plant()[n];
    other.demand_variance += other.demand_mean * other.demand_mean * time_variance / time;
    matrices.emplace_back(Depletion::over(other, time, model.grid().levels(n)), false);
  }
  return matrices;
}

void expect_mixture(const TimeMixture& time, const std::vector<std::vector<AxisMatrix>>& matrices,
                    std::span<const double> in, double* out, double* scratch) {
  std::vector<double> part(in.size());
  std::fill_n(out, in.size(), 0.0);
  for (std::size_t k = 0; k < matrices.size(); ++k) {
    expect_jointly(axes_but(matrices[k]), in.data(), part.data(), scratch);
    const double weight = time.parts[k].weight;
    parallel_blocks(in.size(), 4 * FactoredModel::block_cells,
                    [&](std::size_t begin, std::size_t end) {
                      for (std::size_t i = begin; i < end; ++i) out[i] += weight * part[i];
                    });
  }
}

}  // namespace

FactoredModel::FactoredModel(const MarkovModel& model, Prices prices)
    : model_(model), prices_(std::move(prices)) {
  for (const MarkovModel::Step& step : model.steps()) {
    steps_.push_back(build_step(step));
    precision_ = std::max(precision_, 2 * step.time.error);
  }
  for (int n = 0; n < grid().products(); ++n) {
    std::vector<double>& rates = idle_cost_rates_.emplace_back(grid().levels(n));
    for (int y = 0; y < grid().levels(n); ++y) {
      rates[y] = prices_.cost(n, model.idle_usage(n, y));
      if (!prices_.surcharges.empty())
        rates[y] += prices_.surcharges[n].idle.at(y - grid().limits().backlog(n));
    }
    order_matrices_.emplace_back(model.one_order(n), false);
  }
  idle_cost_rate_ = SeparableSum(idle_cost_rates_);
}

double FactoredModel::level_cost(const MarkovModel::Step& step, int product, int level) const {
  const double cost = prices_.cost(product, model_.usage(step, product, level));
  if (prices_.surcharges.empty()) return cost;
  const StockCurve& surcharge = prices_.surcharges[product].at_work(step.product == product);
  return cost + surcharge.over_step(step.depletions[product].stock_time, step.duration,
                                    level - grid().limits().backlog(product));
}

FactoredModel::Step FactoredModel::build_step(const MarkovModel::Step& step) const {
  Step built;
  std::vector<std::vector<double>> costs;
  for (int n = 0; n < grid().products(); ++n) {
    const Depletion& depletion = step.depletions[n];
    built.matrices.emplace_back(depletion, step.makes_unit && n == step.product);
    std::vector<double>& cost = costs.emplace_back(grid().levels(n));
    for (int y = 0; y < grid().levels(n); ++y) cost[y] = level_cost(step, n, y);
  }
  for (const std::vector<Depletion>& depletions : step.part_depletions) {
    std::vector<AxisMatrix>& matrices = built.part_matrices.emplace_back();
    for (int n = 0; n < grid().products(); ++n)
      matrices.emplace_back(depletions[n], step.makes_unit && n == step.product);
  }
  std::vector<double>& own = costs[step.product];
  for (double& cost : own) {
    cost += step.makes_unit ? prices_.unit[step.product] : prices_.setup_time * step.duration;
  }
  if (step.makes_unit) own.back() = std::numeric_limits<double>::infinity();
  built.cost = SeparableSum(costs);
  built.own_cost = own;
  costs.erase(costs.begin() + step.product);
  built.others_cost = SeparableSum(costs);
  if (step.makes_unit) built.climb_matrices = climb_matrices(model_, step.product);
  return built;
}

void FactoredModel::step_values(int index, const double* values, double gain, double* out,
                                double* scratch) const {
  const MarkovModel::Step& step = model_.steps()[index];
  const double* after = values + grid().state(step.product, 0);
  if (step.random() && grid().products() > 1) {
    expect_mixture(step.time, steps_[index].part_matrices, {after, grid().cells()}, out, scratch);
  } else {
    expect_jointly(axes_but(steps_[index].matrices), after, out, scratch);
  }
  parallel_blocks(grid().cells(), block_cells, [&](std::size_t begin, std::size_t end) {
    steps_[index].cost.add_to(out, begin, end, -gain * step.duration);
  });
}

void FactoredModel::idle_values(const double* values, double gain, double* out,
                                double* scratch) const {
  const std::size_t cells = grid().cells();
  const double sojourn = 1 / total_order_rate(model_.plant());
  for (int n = 0; n < grid().products(); ++n) {
    const std::size_t inner = grid().stride(n);
    order_matrices_[n].expect(values, scratch, cells / inner / grid().levels(n), inner);
    const double order_rate = CompoundPoisson(model_.plant()[n]).order_rate;
    const double scale = n + 1 == grid().products() ? sojourn : 1;
    parallel_blocks(cells, block_cells, [&](std::size_t begin, std::size_t end) {
      if (n == 0) {
        std::fill(out + begin, out + end, 0.0);
        idle_cost_rate_.add_to(out, begin, end, -gain);
      }
      for (std::size_t i = begin; i < end; ++i) out[i] = scale * (out[i] + order_rate * scratch[i]);
    });
  }
}

}  // namespace selsp
