#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "selsp/exact/stock_grid.hpp"

namespace selsp {

/// The expected cost and discount of each epoch (Löhndorf and Minner 2013, equation 9). The cost is
/// a sum over the products, so this needs no model of the joint states.
class ExpectedEpochs {
 public:
  struct Epoch {
    double cost = 0;
    double discount = 1;
  };

  /// Throws TooLargeError if the tables would not fit in memory.
  ExpectedEpochs(const Plant& plant, const StockLimits& limits, double discount_rate);

  [[nodiscard]] Epoch of(int setup, int action, std::span<const double> stock) const {
    const Move& move = moves_[(setup + 1) * (stock.size() + 1) + action + 1];
    const double* costs = &costs_[move.table];
    Epoch epoch = move.epoch;
    for (std::size_t n = 0; n < stock.size(); ++n)
      epoch.cost += costs[zeros_[n] + static_cast<std::ptrdiff_t>(stock[n])];
    return epoch;
  }

 private:
  struct Move {
    Epoch epoch;  ///< Without the cost of stocks and shortages.
    std::size_t table = 0;
  };

  std::vector<Move> moves_;
  /// A table per duration, of each product's cost by its stock.
  std::vector<double> costs_;
  std::vector<std::ptrdiff_t> zeros_;  ///< Per product, the place of stock 0 in a table.
};

}  // namespace selsp
