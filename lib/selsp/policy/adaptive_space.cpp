// The adaptive rule's settings as a search space.

#include <algorithm>
#include <array>
#include <cmath>

#include "selsp/policy/rule_parts.hpp"

namespace selsp::adaptive {
namespace {

using Values = std::vector<std::vector<double>>;

/// A parameter has one axis for all products, and may have a shorter one for each.
struct Axis {
  enum class Unit {
    stock,     ///< Moves by shares of the product's usual level.
    coupling,  ///< The same, but less the more products there are to react to.
    cover,     ///< Moves by shares of the time that this level covers.
    factor,
  };

  Parameter parameter;
  Unit unit;
  double step;
  bool per_product;
};

constexpr std::array<Axis, 12> axes{{{reorder_point, Axis::Unit::stock, 0.05, false},
                                     {order_up_to, Axis::Unit::stock, 0.1, false},
                                     {can_order_point, Axis::Unit::stock, 0.08, true},
                                     {can_order_up_to, Axis::Unit::stock, 0.08, true},
                                     {pressure, Axis::Unit::factor, 0.5, true},
                                     {pressure_range, Axis::Unit::factor, 0.3, true},
                                     {level_per_pressure, Axis::Unit::coupling, 0.2, true},
                                     {level_per_deficit, Axis::Unit::coupling, 0.05, false},
                                     {point_per_pressure, Axis::Unit::coupling, 0.1, true},
                                     {point_per_deficit, Axis::Unit::coupling, 0.05, false},
                                     {cover_per_unit, Axis::Unit::factor, 0.3, true},
                                     {head_start, Axis::Unit::cover, 0.1, true}}};
/// Where a setup is kept, levels can rise with the pressure, and the ceiling then sets the lot.
constexpr Axis ceiling_axis{stock_ceiling, Axis::Unit::stock, 0.08, true};
constexpr double ceiling_over_level = 2;
constexpr double own_axis_share = 0.5;
constexpr double least_step = 0.25;

// Stocks mostly lie between these shares of their usual level.
constexpr double usual_low = 0.2;
constexpr double usual_high = 0.9;
constexpr double usual_deficit = 1 - (usual_low + usual_high) / 2;

/// For a file that a person can read.
double to_four_digits(double value) {
  if (std::abs(value) < 1e-12) return 0;
  const double scale = std::pow(10.0, std::max(0.0, 3 - std::floor(std::log10(std::abs(value)))));
  return std::clamp(std::round(value * scale) / scale, -Plant::max_quantity, Plant::max_quantity);
}

bool keeps_runs_open(const Plant& plant) { return plant.spec().idle_keeps_setup && !plant.lots(); }

class Decoder {
 public:
  Decoder(const Plant& plant, RuleSettings start, bool per_product)
      : plant_(&plant),
        start_(std::move(start)),
        per_product_(per_product),
        axes_(axes.begin(), axes.end()) {
    if (keeps_runs_open(plant)) axes_.push_back(ceiling_axis);
    scales_.resize(plant.size());
    for (const int n : plant.by_name()) {
      if (StockRange(plant, n).made(start_.values[stock_ceiling][n])) made_.push_back(n);
      scales_[n] = std::max(start_.values[deficit_range][n], 4 * plant.grain(n));
    }
    for (const int n : made_) {
      double& ceiling = start_.values[stock_ceiling][n];
      const bool at_rest = ceiling == start_.values[can_order_up_to][n];
      if (at_rest || !keeps_runs_open(plant)) ceiling = ceiling_over_level * scales_[n];
    }
    start_pressures_ = usual_pressures(start_.values);
  }

  [[nodiscard]] std::size_t dimension() const {
    return axes_.size() +
           (per_product_ ? made_.size() * std::ranges::count(axes_, true, &Axis::per_product) : 0);
  }

  RuleSettings operator()(std::span<const double> point) const {
    RuleSettings settings = start_;
    std::size_t own = axes_.size();
    for (std::size_t shared = 0; shared < axes_.size(); ++shared) {
      const Axis& axis = axes_[shared];
      for (const int n : made_) {
        const double steps =
            point[shared] + (per_product_ && axis.per_product ? own_axis_share * point[own++] : 0);
        move(settings.values[axis.parameter][n], axis.unit, axis.step * steps, n);
      }
    }
    const std::vector<double> pressures = usual_pressures(settings.values);
    for (const int n : made_) {
      keep_usual_levels(settings.values, n, pressures[n]);
      make_valid(settings.values, n);
    }
    return settings;
  }

 private:
  void move(double& value, Axis::Unit unit, double amount, int n) const {
    const double others = std::max(2.0, static_cast<double>(made_.size()) - 1);
    if (unit == Axis::Unit::stock) value += amount * scales_[n];
    if (unit == Axis::Unit::coupling) value += amount * scales_[n] * std::sqrt(2 / others);
    if (unit == Axis::Unit::cover) value += amount * scales_[n] * start_.values[cover_per_unit][n];
    if (unit == Axis::Unit::factor) value *= std::exp(std::clamp(amount, -5.0, 5.0));
  }

  /// Per product, the mean pressure of the others.
  [[nodiscard]] std::vector<double> usual_pressures(const Values& values) const {
    std::vector<double> pressures(plant_->size());
    double total = 0;
    for (const int n : made_) {
      const double range = values[pressure_range][n] / scales_[n];
      total += pressures[n] = values[pressure][n] * range / (usual_high - usual_low) *
                              (std::exp(-usual_low / range) - std::exp(-usual_high / range));
    }
    for (double& own : pressures) own = total - own;
    return pressures;
  }

  /// Offsets what the other axes would do to the levels and the ranking on average, so that each
  /// axis changes one thing and the search need not learn how they go together.
  void keep_usual_levels(Values& values, int n, double usual_pressure) const {
    const Values& was = start_.values;
    const double deficit = usual_deficit * (static_cast<double>(made_.size()) - 1);
    const auto shift = [&](Parameter per_pressure, Parameter per_deficit) {
      return values[per_pressure][n] * usual_pressure - was[per_pressure][n] * start_pressures_[n] +
             (values[per_deficit][n] - was[per_deficit][n]) * deficit;
    };
    values[can_order_up_to][n] += shift(level_per_pressure, level_per_deficit);
    values[can_order_point][n] -= shift(point_per_pressure, point_per_deficit);
    values[head_start][n] +=
        (values[cover_per_unit][n] - was[cover_per_unit][n]) * usual_low * scales_[n];
  }

  void make_valid(Values& values, int n) const {
    const auto value = [&](Parameter parameter) -> double& { return values[parameter][n]; };
    const StockRange range(*plant_, n);
    const auto rounded = [&](double level) {
      return in_grains(*plant_, n, level + range.grain / 2);
    };
    value(pressure_range) = std::max(value(pressure_range), 0.01 * range.grain);
    for (const Axis& axis : axes) value(axis.parameter) = to_four_digits(value(axis.parameter));
    const double ceiling =
        std::clamp(value(stock_ceiling), range.grain, 2 * ceiling_over_level * scales_[n]);
    value(stock_ceiling) = std::min({rounded(ceiling), range.limit, Plant::max_quantity});
    value(order_up_to) =
        std::min(std::max(rounded(value(order_up_to)), range.lowest_level), value(stock_ceiling));
    value(reorder_point) =
        std::clamp(rounded(value(reorder_point)), range.never, value(order_up_to) - range.grain);
  }

  const Plant* plant_;
  RuleSettings start_;
  bool per_product_;
  std::vector<Axis> axes_;
  std::vector<int> made_;
  std::vector<double> scales_;
  std::vector<double> start_pressures_;
};

}  // namespace

SearchSpace search_space(const Plant& plant, const RuleSettings& start, bool per_product) {
  const Decoder decoder(plant, start, per_product);
  return {.least_steps = std::vector<double>(decoder.dimension(), least_step), .decode = decoder};
}

std::vector<RuleSettings> responsive_starts(const Plant& plant, const RuleSettings& resting) {
  const auto start = [&](double least_level,
                         std::initializer_list<std::pair<Parameter, double>> steps) {
    RuleSettings freed = resting;
    for (int n = 0; n < plant.size(); ++n) {
      freed.values[reorder_point][n] =
          plant.backorders() ? -2 * resting.values[deficit_range][n] : -1;
      freed.values[order_up_to][n] = std::ceil(least_level * resting.values[can_order_up_to][n]);
    }
    const Decoder decoder(plant, std::move(freed), false);
    std::vector<double> point(decoder.dimension());
    for (const auto& [parameter, count] : steps) {
      point[std::ranges::find(axes, parameter, &Axis::parameter) - axes.begin()] = count;
    }
    return decoder(point);
  };
  return {start(0.4, {}), start(0.1, {{level_per_pressure, 2}, {point_per_pressure, 1}}),
          start(0.1, {{level_per_pressure, 3}, {point_per_pressure, 2}, {pressure_range, -1.5}})};
}

std::vector<RuleSettings> setup_keeping_starts(const Plant& plant, const RuleSettings& resting) {
  if (!keeps_runs_open(plant)) return {};
  const std::vector<double>& levels = resting.values[can_order_up_to];
  double build_time = plant.periodic() ? 0.5 : 0;
  for (const int n : plant.by_name())
    build_time += std::max(0.0, levels[n]) * plant[n].unit_time / plant.size();
  // A product's pressure is 1 when it has so many of these times left until its point.
  const auto start = [&](double notice) {
    RuleSettings keeping = resting;
    for (int n = 0; n < plant.size(); ++n) {
      if (levels[n] <= 0 || plant[n].demand_mean == 0) continue;
      const auto value = [&](Parameter parameter) -> double& {
        return keeping.values[parameter][n];
      };
      const Product& product = plant[n];
      const double point = std::max(value(reorder_point), 0.0);
      const double one_period = product.demand_mean + std::sqrt(product.demand_variance);
      const double meanwhile = std::max(product.demand_mean * build_time, plant.grain(n));
      value(can_order_point) = point;
      value(reorder_point) = plant.backorders() ? -value(deficit_range) : -1;
      value(order_up_to) = std::max(point + plant.grain(n), plant.periodic() ? one_period : 0);
      value(pressure_range) = std::max(meanwhile / 2, point / 8);
      value(pressure) = std::exp((point + notice * meanwhile) / value(pressure_range));
      value(level_per_pressure) = -levels[n];
      value(can_order_up_to) = 0;
    }
    const Decoder decoder(plant, std::move(keeping), false);
    return decoder(std::vector<double>(decoder.dimension()));
  };
  return {start(0.5), start(1.2)};
}

}  // namespace selsp::adaptive
