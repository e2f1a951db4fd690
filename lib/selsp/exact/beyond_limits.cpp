#include "selsp/exact/beyond_limits.hpp"

#include <cmath>

#include "selsp/exact/choice.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// Per level of the product but the top one, the least and the greatest that one more unit adds to
/// the value, over all setups and other stocks.
struct Increments {
  std::vector<double> least;
  std::vector<double> greatest;
};

Increments increments_along(const StockGrid& grid, std::span<const double> values, int product) {
  const auto levels = static_cast<std::size_t>(grid.levels(product));
  const std::size_t stride = grid.stride(product);
  Increments found{std::vector(levels - 1, infinity), std::vector(levels - 1, -infinity)};
  for (std::size_t block = 0; block < values.size(); block += levels * stride) {
    for (std::size_t level = 0; level + 1 < levels; ++level) {
      const double* here = &values[block + level * stride];
      for (std::size_t i = 0; i < stride; ++i) {
        found.least[level] = std::min(found.least[level], here[i + stride] - here[i]);
        found.greatest[level] = std::max(found.greatest[level], here[i + stride] - here[i]);
      }
    }
  }
  return found;
}

/// What one more unit above the cap does to one kind of step.
struct MarginalStep {
  const Depletion* depletion;
  double holding_cost;  ///< Less the most that it can save of a surcharge.
};

std::vector<MarginalStep> marginal_steps(const FactoredModel& factored, int index) {
  const MarkovModel& model = factored.model();
  const Product& product = model.plant()[index];
  const Usage& price = factored.prices().usage[index];
  const int cap = model.grid().caps()[index];
  const std::vector<Surcharge>& surcharges = factored.prices().surcharges;
  const Surcharge surcharge = surcharges.empty() ? Surcharge{} : surcharges[index];
  const double idle_rate = price.stock_time - surcharge.idle.greatest_fall(cap);
  std::vector<MarginalStep> steps{
      {&model.one_order(index), idle_rate / CompoundPoisson(product).order_rate}};
  for (const MarkovModel::Step& step : model.steps()) {
    const std::vector<double> stock_time =
        Depletion::over(product, step.time, model.grid().levels(index) + 1).stock_time;
    const double on_hand = stock_time[cap + 1] - stock_time[cap];
    const double fall =
        surcharge.at_work(step.product == index).greatest_fall(stock_time, step.duration, cap);
    steps.push_back(
        {&step.depletions[index],
         price.stock_time * on_hand - price.backlog_time * (step.duration - on_hand) - fall});
  }
  return steps;
}

/// The steepest slope above the cap at which one more unit raises every step's cost rate.
double safe_slope(const FactoredModel& factored, std::span<const double> values, int product) {
  const Usage& price = factored.prices().usage[product];
  // Rising with the level, so that what holds at the cap holds further up.
  std::vector<double> least = increments_along(factored.grid(), values, product).least;
  for (std::size_t level = least.size(); level-- > 1;)
    least[level - 1] = std::min(least[level - 1], least[level]);
  const std::size_t top = least.size();
  const double off_grid = std::min(-price.short_units - price.overflow, top > 0 ? least[0] : 0);

  const std::vector<MarginalStep> steps = marginal_steps(factored, product);
  const auto safe = [&](double slope) {
    return std::ranges::all_of(steps, [&](const MarginalStep& step) {
      const Depletion& demand = *step.depletion;
      double change = step.holding_cost + (demand.at_least[top] - demand.exactly[top]) *
                                              std::min(0.0, off_grid - slope);
      for (std::size_t units = 1; units <= top; ++units)
        change += demand.exactly[units] * std::min(0.0, least[top - units] - slope);
      return change >= 0;
    });
  };
  double low = off_grid;
  double high = (top > 0 ? least.back() : off_grid) + steps.front().holding_cost;
  if (!safe(low)) return -infinity;
  for (int halvings = 0; halvings < 60; ++halvings) {
    const double middle = (low + high) / 2;
    if (safe(middle))
      low = middle;
    else
      high = middle;
  }
  return low;
}

}  // namespace

double rate_beyond_cap(const FactoredModel& model, std::span<const double> values, int product) {
  const double slope = safe_slope(model, values, product);
  if (!std::isfinite(slope)) return -infinity;
  const StockGrid& grid = model.grid();
  const MarkovModel::Step& unit = model.model().steps()[product];
  const int top = grid.levels(product) - 1;
  const std::size_t stride = grid.stride(product);
  const std::size_t count = grid.cells() / grid.levels(product);
  const auto value = [&](int setup, std::size_t other_stocks, int level) {
    const std::size_t cell =
        (other_stocks / stride * (top + 1) + level) * stride + other_stocks % stride;
    return values[grid.state(setup, cell)];
  };

  std::vector<double> making(count);
  std::vector<double> part(count);
  std::vector<double> scratch(count);
  for (std::size_t k = 0; k < unit.time.parts.size(); ++k) {
    const Depletion& own = (unit.random() ? unit.part_depletions[k] : unit.depletions)[product];
    std::vector<double> after_own(count);
    for (int left = std::max(0, top - own.reach); left <= top; ++left) {
      const double chance = own.chance(top, left);
      for (std::size_t i = 0; i < count; ++i)
        after_own[i] +=
            chance * (left < top ? value(product, i, left + 1) : value(product, i, top) + slope);
    }
    const FactoredModel::Step& step = model.step(product);
    expect_jointly(axes_but(unit.random() ? step.part_matrices[k] : step.matrices, product),
                   after_own.data(), part.data(), scratch.data());
    for (std::size_t i = 0; i < count; ++i) making[i] += unit.time.parts[k].weight * part[i];
  }
  model.step(product).others_cost.add_to(
      making.data(), 0, count, model.prices().unit[product] + model.level_cost(unit, product, top));

  double least = infinity;
  const auto offer = [&](int setup, double cost) {
    for (std::size_t i = 0; i < count; ++i)
      least = std::min(least, (cost + making[i] - value(setup, i, top)) / unit.duration);
  };
  offer(product, 0);
  for (int setup = no_product; setup < grid.products(); ++setup) {
    for (const MarkovModel::Move& move : model.model().moves(setup)) {
      if (move.step == product) offer(setup, model.cost_of(move));  // a setup that takes no time
    }
  }
  return least;
}

Prices with_cheap_overflow(const MarkovModel& model) {
  Prices prices = model.prices();
  for (int n = 0; n < model.plant().size(); ++n) {
    const Product& product = model.plant()[n];
    // It waits at least until the whole backlog has been made; half leaves room for what else
    // changes.
    const double wait = 0.5 * model.grid().limits().backlog(n) * product.unit_time;
    if (wait > 0) prices.usage[n].overflow = product.unit_cost + product.backorder_cost * wait;
  }
  return prices;
}

double overflow_allowance(const FactoredModel& model, std::span<const double> values) {
  double allowance = 0;
  for (int n = 0; n < model.grid().products(); ++n) {
    if (model.grid().limits().backlog(n) == 0) continue;
    const double least_saving = -increments_along(model.grid(), values, n).greatest.front();
    const double excess = model.prices().usage[n].overflow - least_saving;
    // Making a unit can be overrated by the excess once on the grid, and once more on leaving it.
    allowance = std::max(allowance, 2 * excess / model.model().plant()[n].unit_time);
  }
  return allowance;
}

double unfinished_upper(double upper, double overflow_cost) {
  // The price of overflow leaves out setups and the other products' waits.
  constexpr double safety_factor = 10;
  const double margin = safety_factor * overflow_cost;
  return margin <= upper ? upper + margin : infinity;
}

}  // namespace selsp
