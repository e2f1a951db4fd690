#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// The stocks that a model tells apart: from minus a backlog limit up to a cap.
struct StockLimits {
  std::vector<int> caps;
  std::vector<int> backlogs;  ///< Empty under lost sales.

  [[nodiscard]] int backlog(int product) const { return backlogs.empty() ? 0 : backlogs[product]; }
  [[nodiscard]] int levels(int product) const { return caps[product] + backlog(product) + 1; }
  /// For limits of any size.
  [[nodiscard]] double count_states() const;

  bool operator==(const StockLimits&) const = default;
};

/// Whether thousands of cycles pass between two of the product's customers. A sweep then hardly
/// links its levels, so the solver gives it as few as it can.
bool is_rare(const Plant& plant, int product);

/// Backlog limits of so many `backlog_scale`s beyond a cycle's demand; empty under lost sales.
std::vector<int> backlog_limits(const Plant& plant, double scales);

/// Numbers the states of the semi-Markov model. A cell is a vector of stocks, the last product
/// varying fastest; the states are the cells of the idle machine, then those of each setup in turn.
class StockGrid {
 public:
  /// Throws TooLargeError if the states could not even be counted.
  explicit StockGrid(StockLimits limits);

  [[nodiscard]] int products() const { return static_cast<int>(caps().size()); }
  [[nodiscard]] const StockLimits& limits() const { return limits_; }
  [[nodiscard]] const std::vector<int>& caps() const { return limits_.caps; }
  [[nodiscard]] int levels(int product) const { return limits_.levels(product); }
  /// Of the states as an array: the setups, then each product's levels.
  [[nodiscard]] std::vector<int> shape() const {
    std::vector<int> sizes{products() + 1};
    for (int n = 0; n < products(); ++n) sizes.push_back(levels(n));
    return sizes;
  }
  [[nodiscard]] std::size_t stride(int product) const { return strides_[product]; }
  [[nodiscard]] std::size_t cells() const { return cells_; }
  [[nodiscard]] std::size_t states() const { return cells_ * (caps().size() + 1); }

  [[nodiscard]] std::size_t state(int setup, std::size_t cell) const {
    return static_cast<std::size_t>(setup + 1) * cells_ + cell;
  }
  [[nodiscard]] int setup_of(std::size_t state) const {
    return static_cast<int>(state / cells_) - 1;
  }
  /// Counts from 0 at the deepest backlog. Takes a state or a cell.
  [[nodiscard]] int level_of(std::size_t state, int product) const {
    return static_cast<int>(state / strides_[product] % levels(product));
  }
  [[nodiscard]] int stock_of(std::size_t state, int product) const {
    return level_of(state, product) - limits_.backlog(product);
  }
  /// Stocks beyond a limit count as the limit.
  [[nodiscard]] std::size_t cell_of(std::span<const double> stock) const;

 private:
  StockLimits limits_;
  std::vector<std::size_t> strides_;
  std::size_t cells_ = 1;
};

/// Values of the states of one grid on another, each new level taking those of the nearest old one.
std::vector<double> extended(const std::vector<double>& values, const StockGrid& from,
                             const StockGrid& to);

/// A product's index, or no_product to idle: making it if the machine is set up for it, and setting
/// it up otherwise. Small, since a table holds one per state.
using Action = std::int8_t;

}  // namespace selsp
