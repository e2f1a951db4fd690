#pragma once

#include "selsp/exact/stock_grid.hpp"
#include "selsp/learning/basis.hpp"

namespace selsp {

/// Indicators of intervals of each stock and, unless `pair_bins` is 0, of rectangles of each pair
/// of stocks (Löhndorf and Minner 2013, equations 18 to 21).
class PiecewiseBasis final : public Basis {
 public:
  static constexpr int max_bins = 10'000;

  PiecewiseBasis(StockLimits limits, int bins, int pair_bins);

  [[nodiscard]] std::size_t size() const override { return pair_start(products() - 1, products()); }
  void evaluate(std::span<const double> stock, std::vector<Feature>& features) const override;

  [[nodiscard]] int products() const { return static_cast<int>(limits_.caps.size()); }
  [[nodiscard]] const StockLimits& limits() const { return limits_; }
  [[nodiscard]] int bins() const { return bins_; }
  [[nodiscard]] int pair_bins() const { return pair_bins_; }

  /// Which of `count` intervals holds the stock; beyond a limit, the limit's.
  [[nodiscard]] int bin(int product, double stock, int count) const;
  /// The first function of a pair, `first` < `second`; the second's bin varies fastest.
  [[nodiscard]] std::size_t pair_start(int first, int second) const;

 private:
  StockLimits limits_;
  int bins_;
  int pair_bins_;
};

}  // namespace selsp
