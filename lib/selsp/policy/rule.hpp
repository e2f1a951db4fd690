#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "selsp/policy/performance.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

/// A number that a rule takes for each product, under this key in its file.
struct RuleParameter {
  std::string name;
  /// A point of stock may be lower under backorders.
  double minimum = 0;
  /// A point or level of stock, which is whole where units are.
  bool counts_units = true;
};

struct RuleSettings {
  /// values[parameter][product], in the order of Rule::parameters and of the plant.
  std::vector<std::vector<double>> values;
  /// The production cycle, for rules that have one.
  std::vector<int> sequence;

  /// The numbers that are not per product, in the order of Rule::shared_parameters.
  std::vector<double> shared;

  bool operator==(const RuleSettings&) const = default;
};

/// The settings that a search may try, as points of a continuous space. The origin is the start,
/// and a step of 1 is a sensible first move along any axis.
struct SearchSpace {
  /// Per axis, the least step that still changes a whole-numbered setting now and then.
  std::vector<double> least_steps;
  std::function<RuleSettings(std::span<const double>)> decode;

  /// Appends an axis and returns its index.
  std::size_t add_axis(double least_step = 0) {
    least_steps.push_back(least_step);
    return least_steps.size() - 1;
  }
};

/// What is known of a policy by formula.
struct RuleFacts {
  std::vector<std::pair<std::string, double>> figures;
  std::optional<Performance> estimate;
};

/// A family of policies that a few readable numbers describe.
struct Rule {
  std::string name;
  std::vector<RuleParameter> parameters;
  bool has_sequence = false;
  std::vector<std::string> shared_parameters;  ///< Each above 0.

  /// Throws InputError if the settings contradict each other.
  std::function<std::unique_ptr<Policy>(const Plant&, const RuleSettings&)> make_policy;
  std::function<SearchSpace(const Plant&, const RuleSettings& start)> search_space;
  /// Changes the settings so that the product is never made.
  std::function<void(RuleSettings&, int product)> drop_product;
  /// Names the switch that keeps the rule off a plant; empty, or unset, if it fits.
  std::function<std::string(const Plant&)> misfit;
  std::function<RuleFacts(const Plant&, const RuleSettings&)> facts;  ///< May be unset.
};

/// The values that a search may give one product's levels and points.
struct StockRange {
  StockRange(const Plant& plant, int product);

  /// Whether a product with this top level is made at all, and so takes part in a search.
  [[nodiscard]] bool made(double level) const { return level > 0 || backorders; }

  double grain;
  double limit;
  bool backorders;  ///< It has demand, and that is never lost.
  double lowest_level;
  double lowest_point;  ///< That is still reached.
  double never;         ///< A point that is as good as never reached.
};

/// Throws InputError unless `lower` is below `upper` for every product, both being parameters.
void require_below(const Rule& rule, const Plant& plant, const RuleSettings& settings, int lower,
                   int upper);

/// Rounded down to the product's grain.
double in_grains(const Plant& plant, int product, double quantity);

/// Each level cut to the product's stock limit plus `offset` grains.
std::vector<double> clipped_to_limits(const Plant& plant, std::vector<double> levels,
                                      double offset = 0);

/// One level, in whole grains, as an axis of a search space.
class LevelAxis {
 public:
  /// A step of 1 moves the level by a share of `scale`, the size of the product's stock.
  LevelAxis(SearchSpace& space, double start, double scale, double grain);

  /// The level at `point`, with the start first multiplied by `stretch`; within [low, high].
  [[nodiscard]] double at(std::span<const double> point, double stretch, double low,
                          double high) const;

 private:
  double start_;
  double grains_per_unit_;
  double step_;
  std::size_t axis_;
};

/// An axis that scales many levels together, a direction that a search would find only slowly.
class StretchAxis {
 public:
  explicit StretchAxis(SearchSpace& space) : axis_(space.add_axis()) {}
  [[nodiscard]] double at(std::span<const double> point) const;

 private:
  std::size_t axis_;
};

}  // namespace selsp
