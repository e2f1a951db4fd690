#include "selsp/exact/period_model.hpp"

#include "selsp/core/parallel.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

PeriodModel::PeriodModel(const Plant& plant, StockLimits limits)
    : plant_(plant), grid_(std::move(limits)) {
  for (int n = 0; n < plant.size(); ++n) {
    depletions_.push_back(Depletion::in_one_period(plant[n], grid_.levels(n)));
    matrices_.emplace_back(depletions_.back(), false);
  }
}

Usage PeriodModel::usage(int product, int level) const {
  const Product& figures = plant_[product];
  const std::vector<double>& beyond = depletions_[product].lost;
  const int stock = level - grid_.limits().backlog(product);
  const double short_units = beyond[std::max(stock, 0)];
  const double left = std::max(0.0, std::max(stock, 0) - figures.demand_mean + short_units);
  Usage used{.stock_time = left + dead_stock(figures), .short_units = short_units};
  if (!plant_.backorders()) return used;
  used.backlog_time = short_units + std::max(-stock, 0);
  used.overflow = beyond[level];
  return used;
}

void PeriodModel::open_cap(int product, const double* in, double* out) const {
  const Depletion& demand = depletions_[product];
  const auto top = static_cast<std::size_t>(grid_.levels(product) - 1);
  const std::size_t stride = grid_.stride(product);
  parallel_blocks(states() / (top + 1), 1024, [&](std::size_t begin, std::size_t end) {
    for (std::size_t line = begin; line < end; ++line) {
      const std::size_t at_cap = (line / stride * (top + 1) + top) * stride + line % stride;
      double least = unlimited;
      double expected = 0;
      for (int units = 0; units <= demand.reach; ++units) {
        least = std::min(least, in[at_cap - units * stride]);
        expected += demand.chance(static_cast<int>(top), static_cast<int>(top) - units) * least;
      }
      out[at_cap] = expected;
    }
  });
}

void PeriodModel::meet_demand(const Prices& prices, const std::vector<bool>& open_caps,
                              std::span<const double> values, std::span<double> out,
                              std::span<double> scratch) const {
  std::vector<std::vector<double>> costs{std::vector<double>(states() / grid_.cells())};
  const double* in = values.data();
  for (int n = 0; n < plant_.size(); ++n) {
    double* const target = (plant_.size() - n) % 2 == 1 ? out.data() : scratch.data();
    matrices_[n].expect(in, target, states() / grid_.stride(n) / grid_.levels(n), grid_.stride(n));
    const bool open = !open_caps.empty() && open_caps[n];
    if (open) open_cap(n, in, target);
    in = target;

    std::vector<double>& cost = costs.emplace_back();
    for (int level = 0; level < grid_.levels(n); ++level) {
      Usage used = usage(n, level);
      const double made = plant_[n].demand_mean - (plant_.backorders() ? 0 : used.short_units);
      if (open && level + 1 == grid_.levels(n)) used = {.stock_time = used.stock_time};
      cost.push_back(prices.cost(n, used) + prices.unit[n] * made);
    }
  }
  const SeparableSum cost(costs);
  parallel_blocks(states(), 16'384, [&](std::size_t begin, std::size_t end) {
    cost.add_to(out.data(), begin, end, 0);
  });
}

PeriodChoices PeriodModel::choices_of(const PeriodPlans& plans, const Prices& prices) const {
  PeriodChoices choices{std::vector<std::uint32_t>(states()), std::vector<double>(states())};
  parallel_blocks(states(), 16'384, [&](std::size_t begin, std::size_t end) {
    for (std::size_t state = begin; state < end; ++state) {
      int setup = grid_.setup_of(state);
      std::size_t cell = state % grid_.cells();
      for (const auto [product, units] : plans[state]) {
        if (product != setup)
          choices.costs[state] += prices.setup_cost_weight * plant_.setup_cost(setup, product) +
                                  prices.setup_time * plant_.setup_time(setup, product);
        setup = product;
        cell += units * grid_.stride(product);
      }
      choices.targets[state] = static_cast<std::uint32_t>(first_state(setup) + cell);
    }
  });
  return choices;
}

}  // namespace selsp
