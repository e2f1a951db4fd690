#pragma once

#include "selsp/bound/lattice.hpp"

namespace selsp {

/// Lots from `least` to `most` steps of a lattice. All of them take the time of the least, and
/// their size is chosen when they arrive.
struct LotSizes {
  /// Per node at which one arrives, the best value that it can lead to.
  [[nodiscard]] NodeValues arrivals(const StockLattice& lattice,
                                    std::span<const double> values) const;
  /// Bars the order at the nodes where a stock limit leaves no room for it.
  void bar_where_too_large(const StockLattice& lattice, NodeValues& ordering) const;
  /// For lots that take no time: lowers the values to what any number of them can reach.
  void allow_at_once(const StockLattice& lattice, std::span<double> values, double cost) const;

  /// The same, and lowers `leave` to the value of ordering one.
  void offer_at_once(const StockLattice& lattice, std::span<double> values, double cost,
                     NodeValues& leave) const;

  int least = 0;
  int most = 0;
};

/// The sizes between each of `least_sizes`, which rise, and the next. The last has no end.
std::vector<LotSizes> lot_sizes_from(const std::vector<int>& least_sizes,
                                     const StockLattice& lattice);

/// Where to begin the next class of lots. Narrower ones would each shorten the time by less, and
/// cost more work.
int next_lot_size(int size, const StockLattice& lattice);

}  // namespace selsp
