#include "selsp/policy/wheel_space.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/policy/basic_period.hpp"
#include "selsp/policy/rule_parts.hpp"

namespace selsp {
namespace {

constexpr double most_doublings = 5;

double to_digits(double value, int digits) {
  if (value <= 0) return 0;
  const double scale = std::pow(10, digits - 1 - std::floor(std::log10(value)));
  return std::round(value * scale) / scale;
}

/// One that keeps step with the week or with the days' demand, if such is near; else a round one.
double round_period(const Plant& plant, double period) {
  if (plant.rests()) {
    const double weeks = period / plant.week_length();
    const double in_step = weeks > 0.75 ? std::round(weeks) : 0.5;
    if (std::abs(weeks / in_step - 1) < 0.2) return in_step * plant.week_length();
  }
  const bool whole =
      plant.periodic() && period > 0.8 && std::abs(period / std::round(period) - 1) < 0.1;
  return whole ? std::round(period) : to_digits(period, 2);
}

/// What a product's level must cover of a cycle.
double cycle_stock(const Plant& plant, int product, double cycle) {
  const Product& own = plant[product];
  const double load = std::min(0.9, own.demand_mean * own.unit_time);
  return own.demand_mean * cycle * (plant.lots() ? 1 + load : 1 - load) +
         std::max(0.0, safety_stock(own, cycle));
}

/// Gives each product the emptiest of its periods, the frequent ones first. Within a period they
/// follow `tour`, each released when those before it should be done.
void lay_out(const Plant& plant, const std::vector<int>& tour, RuleSettings& settings) {
  const std::vector<double>& multipliers = settings.values[basic_period::multiplier];
  const double period = settings.shared[basic_period::period];
  const auto length = [&](int n) {
    return plant[n].setup_time +
           plant[n].demand_mean * plant[n].unit_time * multipliers[n] * period;
  };
  std::vector<int> order = tour;
  std::ranges::stable_sort(order, {}, [&](int n) { return std::pair(multipliers[n], -length(n)); });
  const auto periods = static_cast<std::size_t>(std::ranges::max(multipliers));
  std::vector<double> loads(periods);
  std::vector<std::size_t> first_periods(plant.size());
  const auto book = [&](int n, double time) {
    for (std::size_t i = first_periods[n]; i < periods;
         i += static_cast<std::size_t>(multipliers[n]))
      loads[i] += time;
  };
  for (const int n : order) {
    first_periods[n] =
        std::min_element(loads.begin(), loads.begin() + static_cast<int>(multipliers[n])) -
        loads.begin();
    book(n, length(n));
  }
  const double squeeze = plant.working_share() * std::min(1.0, period / std::ranges::max(loads));
  std::ranges::fill(loads, 0.0);
  for (const int n : tour) {
    const double offset = std::round(100 * squeeze * loads[first_periods[n]] / period) / 100;
    settings.values[basic_period::first_release][n] =
        to_digits((static_cast<double>(first_periods[n]) + offset) * period, 6);
    book(n, length(n));
  }
}

}  // namespace

std::vector<RuleSettings> wheel_starts(const Plant& plant) {
  const std::vector<int> tour = production_order(plant);
  const double common = common_cycle_time(plant);
  std::vector<double> own_cycles(plant.size(), common);
  double shortest = unlimited;
  for (const int n : tour) {
    own_cycles[n] = std::max(
        {shortest_cycle_time(plant, n), plant[n].min_lot / plant[n].demand_mean, common / 4});
    shortest = std::min(shortest, own_cycles[n]);
  }
  std::vector<RuleSettings> starts;
  for (const bool even : {true, false}) {
    for (const double stretch : {0.7, 1.0, 1.5, 2.2, 3.3}) {
      const double period =
          round_period(plant, stretch * (even ? common : std::min(shortest, common)));
      const std::vector<double> zeros(plant.size());
      RuleSettings settings{.values = {std::vector<double>(plant.size(), 1), zeros, zeros},
                            .shared = {period}};
      for (const int n : tour) {
        const double multiplier =
            even ? 1
                 : std::exp2(std::clamp(std::round(std::log2(own_cycles[n] / period)), 0.0,
                                        most_doublings));
        const double level =
            cycle_stock(plant, n, multiplier * period) + plant[n].demand_mean * plant[n].setup_time;
        settings.values[basic_period::multiplier][n] = multiplier;
        settings.values[basic_period::order_up_to][n] =
            std::min({in_grains(plant, n, level) + plant.grain(n), plant.stock_limit(n),
                      Plant::max_quantity});
      }
      lay_out(plant, tour, settings);
      starts.push_back(std::move(settings));
    }
  }
  return starts;
}

SearchSpace wheel_space(const Plant& plant, const RuleSettings& start) {
  struct Axes {
    int product;
    LevelAxis level;
    std::size_t doublings;
  };
  SearchSpace space;
  const StretchAxis period(space);
  const StretchAxis all_levels(space);
  std::vector<Axes> products;
  std::vector<int> tour = production_order(plant);
  std::erase_if(tour, [&](int n) {
    return !StockRange(plant, n).made(start.values[basic_period::order_up_to][n]);
  });
  for (const int n : plant.by_name()) {
    const double level = start.values[basic_period::order_up_to][n];
    if (std::ranges::count(tour, n) > 0)
      products.push_back({n, {space, level, level, plant.grain(n)}, space.add_axis()});
  }
  space.decode = [=, &plant](std::span<const double> x) {
    constexpr double doublings_per_step = 0.3;
    RuleSettings settings = start;
    const double length = settings.shared[basic_period::period] =
        round_period(plant, start.shared[basic_period::period] * period.at(x));
    for (const auto& [n, level, doublings] : products) {
      double& multiplier = settings.values[basic_period::multiplier][n];
      const double before = cycle_stock(plant, n, multiplier * start.shared[basic_period::period]);
      multiplier = std::exp2(
          std::clamp(std::round(std::log2(multiplier) + doublings_per_step * x[doublings]), 0.0,
                     most_doublings));
      const StockRange range(plant, n);
      settings.values[basic_period::order_up_to][n] =
          level.at(x, all_levels.at(x) * cycle_stock(plant, n, multiplier * length) / before,
                   range.lowest_level, range.limit);
    }
    lay_out(plant, tour, settings);
    return settings;
  };
  return space;
}

}  // namespace selsp
