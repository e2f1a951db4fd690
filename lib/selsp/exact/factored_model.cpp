#include "selsp/exact/factored_model.hpp"

#include <algorithm>
#include <limits>

#include "selsp/core/parallel.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/policy/tally.hpp"

namespace selsp {

FactoredModel::FactoredModel(const MarkovModel& model, Prices prices)
    : model_(model), prices_(std::move(prices)) {
  for (const MarkovModel::Step& step : model.steps()) steps_.push_back(build_step(step));
  for (int n = 0; n < grid().products(); ++n) {
    std::vector<double>& rates = idle_cost_rates_.emplace_back(grid().levels(n));
    for (int y = 0; y < grid().levels(n); ++y) rates[y] = prices_.cost(n, model.idle_usage(n, y));
    order_matrices_.emplace_back(model.one_order(n), false);
  }
  idle_cost_rate_ = SeparableSum(idle_cost_rates_);
}

FactoredModel::Step FactoredModel::build_step(const MarkovModel::Step& step) const {
  Step built;
  std::vector<std::vector<double>> costs;
  for (int n = 0; n < grid().products(); ++n) {
    const Depletion& depletion = step.depletions[n];
    built.matrices.emplace_back(depletion, step.makes_unit && n == step.product);
    std::vector<double>& cost = costs.emplace_back(grid().levels(n));
    for (int y = 0; y < grid().levels(n); ++y) cost[y] = prices_.cost(n, model_.usage(step, n, y));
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
  return built;
}

void FactoredModel::step_values(int index, const double* values, double gain, double* out,
                                double* scratch) const {
  const MarkovModel::Step& step = model_.steps()[index];
  std::vector<const AxisMatrix*> axes;
  for (const AxisMatrix& matrix : steps_[index].matrices) axes.push_back(&matrix);
  expect_jointly(axes, values + grid().state(step.product, 0), out, scratch);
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
