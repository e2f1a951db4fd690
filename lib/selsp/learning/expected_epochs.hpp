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

  /// An action under a setup.
  struct Move {
    /// These are multiples of one power of two, so a running sum of them is exact.
    [[nodiscard]] double stock_cost(int product, double stock) const {
      return costs[zeros[product] + static_cast<std::ptrdiff_t>(stock)];
    }

    Epoch epoch;  ///< Without the cost of stocks and shortages.
    const double* costs = nullptr;
    const std::ptrdiff_t* zeros = nullptr;
  };

  /// Throws TooLargeError if the tables would not fit in memory.
  ExpectedEpochs(const Plant& plant, const StockLimits& limits, double discount_rate);

  [[nodiscard]] Move move(int setup, int action) const {
    const Entry& entry = entries_[(setup + 1) * (zeros_.size() + 1) + action + 1];
    return {entry.epoch, &costs_[entry.table], zeros_.data()};
  }

  [[nodiscard]] Epoch of(int setup, int action, std::span<const double> stock) const;

 private:
  struct Entry {
    Epoch epoch;
    std::size_t table = 0;
  };

  std::vector<Entry> entries_;
  /// A table per duration, of each product's cost by its stock.
  std::vector<double> costs_;
  std::vector<std::ptrdiff_t> zeros_;  ///< Per product, the place of stock 0 in a table.
};

}  // namespace selsp
