#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Numbers the states of the semi-Markov model. A cell is a vector of stocks, the last product
/// varying fastest; the states are the cells of the idle machine, then those of each setup in turn.
class StockGrid {
 public:
  /// Throws TooLargeError if the states could not even be counted.
  explicit StockGrid(std::vector<int> caps);

  /// The number of states, for caps of any size.
  static double count_states(std::span<const int> caps);

  [[nodiscard]] int products() const { return static_cast<int>(caps_.size()); }
  [[nodiscard]] const std::vector<int>& caps() const { return caps_; }
  [[nodiscard]] int levels(int product) const { return caps_[product] + 1; }
  [[nodiscard]] std::size_t stride(int product) const { return strides_[product]; }
  [[nodiscard]] std::size_t cells() const { return cells_; }
  [[nodiscard]] std::size_t states() const { return cells_ * (caps_.size() + 1); }

  [[nodiscard]] std::size_t state(int setup, std::size_t cell) const {
    return static_cast<std::size_t>(setup + 1) * cells_ + cell;
  }
  [[nodiscard]] int setup_of(std::size_t state) const {
    return static_cast<int>(state / cells_) - 1;
  }
  /// Takes a state or a cell.
  [[nodiscard]] int stock_of(std::size_t state, int product) const {
    return static_cast<int>(state / strides_[product] % levels(product));
  }
  /// Stocks beyond a cap count as the cap.
  [[nodiscard]] std::size_t cell_of(std::span<const double> stock) const;

 private:
  std::vector<int> caps_;
  std::vector<std::size_t> strides_;
  std::size_t cells_ = 1;
};

/// Values of the states of one grid on another, each new level taking those of the old cap.
std::vector<double> extended(const std::vector<double>& values, const StockGrid& from,
                             const StockGrid& to);

/// A product's index, or no_product to idle: making it if the machine is set up for it, and setting
/// it up otherwise. Small, since a table holds one per state.
using Action = std::int8_t;

}  // namespace selsp
