#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "selsp/policy/policy.hpp"

namespace selsp {

/// A number that a rule takes for each product, under this key in its file.
struct RuleParameter {
  std::string name;
  double minimum = 0;
  bool whole = true;
};

struct RuleSettings {
  /// values[parameter][product], in the order of Rule::parameters and of the plant.
  std::vector<std::vector<double>> values;
  /// The production cycle, for rules that have one.
  std::vector<int> sequence;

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

/// A family of policies that a few readable numbers describe.
struct Rule {
  std::string name;
  std::vector<RuleParameter> parameters;
  bool has_sequence = false;

  /// Throws InputError if the settings contradict each other.
  std::function<std::unique_ptr<Policy>(const Plant&, const RuleSettings&)> make_policy;
  std::function<SearchSpace(const Plant&, const RuleSettings& start)> search_space;
  /// Changes the settings so that the product is never made.
  std::function<void(RuleSettings&, int product)> drop_product;
};

/// Throws InputError unless `lower` is below `upper` for every product, both being parameters.
void require_below(const Rule& rule, const Plant& plant, const RuleSettings& settings, int lower,
                   int upper);

/// Each level cut to the product's stock limit plus `offset`.
std::vector<double> clipped_to_limits(const Plant& plant, std::vector<double> levels,
                                      double offset = 0);

/// One whole-numbered level as an axis of a search space.
class LevelAxis {
 public:
  /// A step of 1 moves the level by a share of `scale`, the size of the product's stock.
  LevelAxis(SearchSpace& space, double start, double scale);

  /// The level at `point`, with the start first multiplied by `stretch`; within [low, high].
  [[nodiscard]] double at(std::span<const double> point, double stretch, double low,
                          double high) const;

 private:
  double start_;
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
