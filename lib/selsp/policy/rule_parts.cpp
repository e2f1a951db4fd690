#include "selsp/policy/rule_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/plant/lot_sizes.hpp"

namespace selsp {
namespace {

constexpr double level_step_share = 0.1;
/// In grains: rounding then flips often enough to show the slope beyond a plateau.
constexpr double least_level_step = 0.35;

}  // namespace

void require_below(const Rule& rule, const Plant& plant, const RuleSettings& settings, int lower,
                   int upper) {
  for (int n = 0; n < plant.size(); ++n) {
    if (settings.values[lower][n] < settings.values[upper][n]) continue;
    throw InputError(fmt::format("product '{}': {} ({}) must be below {} ({})", plant[n].name,
                                 rule.parameters[lower].name, settings.values[lower][n],
                                 rule.parameters[upper].name, settings.values[upper][n]));
  }
}

double in_grains(const Plant& plant, int product, double quantity) {
  const double grains_per_unit = std::round(1 / plant.grain(product));
  return std::floor(quantity * grains_per_unit) / grains_per_unit;
}

std::vector<double> clipped_to_limits(const Plant& plant, std::vector<double> levels,
                                      double offset) {
  for (int n = 0; n < plant.size(); ++n) {
    // A run that has no room for its least quantity would leave the machine idle.
    const double least = offset < 0
                             ? lot_from(plant[n], -offset * plant.grain(n))
                             : std::max(0.0, plant[n].lot_multiple - (plant.whole_units() ? 1 : 0));
    levels[n] =
        std::min(levels[n], plant.stock_limit(n) -
                                (plant.stock_limit(n) > 0 ? least : -offset * plant.grain(n)));
  }
  return levels;
}

StockRange::StockRange(const Plant& plant, int product)
    : grain(plant.grain(product)),
      limit(plant.stock_limit(product)),
      backorders(plant.backorders() && plant[product].demand_mean > 0),
      lowest_level(backorders ? 0 : grain),
      lowest_point(backorders ? -Plant::max_quantity : 0),
      never(backorders ? -Plant::max_quantity : -1) {}

LevelAxis::LevelAxis(SearchSpace& space, double start, double scale, double grain)
    : start_(start),
      grains_per_unit_(std::round(1 / grain)),
      step_(std::max(grain, level_step_share * scale)),
      axis_(space.add_axis(least_level_step * grain / step_)) {}

double LevelAxis::at(std::span<const double> point, double stretch, double low, double high) const {
  const double level =
      std::floor((start_ * stretch + step_ * point[axis_]) * grains_per_unit_ + 0.5) /
      grains_per_unit_;
  return std::min({std::max(level, low), high, Plant::max_quantity});
}

double StretchAxis::at(std::span<const double> point) const {
  return std::exp(std::clamp(1.5 * level_step_share * point[axis_], -5.0, 5.0));
}

}  // namespace selsp
