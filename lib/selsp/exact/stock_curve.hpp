#pragma once

#include <vector>

namespace selsp {

/// A cost per time unit that is a broken line in one product's stock, and level beyond its ends.
/// Its functions take a step's `Depletion::stock_time`, which must reach from the lowest knot to
/// one above `stock`.
struct StockCurve {
  std::vector<int> knots;  ///< Rising stocks. Without any, the cost is 0.
  std::vector<double> rates;

  [[nodiscard]] double at(int stock) const;
  /// The expected cost of a step that starts at `stock`.
  [[nodiscard]] double over_step(const std::vector<double>& stock_time, double duration,
                                 int stock) const;
  /// One more unit lowers `over_step` by no more than this, at `stock` and at all higher ones.
  [[nodiscard]] double greatest_fall(const std::vector<double>& stock_time, double duration,
                                     int stock) const;
  /// The same for `at`.
  [[nodiscard]] double greatest_fall(int stock) const;

  /// `factor` times this, plus `constant`.
  [[nodiscard]] StockCurve scaled(double factor, double constant) const;

  bool operator==(const StockCurve&) const = default;
};

}  // namespace selsp
