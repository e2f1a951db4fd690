#pragma once

#include <span>
#include <vector>

#include "selsp/policy/rule.hpp"

// What the built-in rules and their search spaces share.

namespace selsp {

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

/// Each level cut to the product's stock limit plus `offset` grains, which is 0 or less, and
/// further where lot rules need the room.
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
