#pragma once

#include "selsp/bound/lattice.hpp"

namespace selsp {

/// How many orders come in a time in which a product's stock only falls.
struct OrderCounts {
  double duration = 0;  ///< On average.
  /// By the number of orders: its chance at the end, and the mean time spent with so many. Both may
  /// stop short at `most_counted`.
  std::vector<double> chances;
  std::vector<double> times;
  /// The mean number at the end, or less.
  double mean = 0;
  /// Of renewal demand: by phase, the chance to end in it with no order.
  std::vector<double> quiet_chances;
  /// That the time is shorter than was assumed.
  double doubt = 0;
};

/// So many orders empty the lattice, as a rule.
int most_counted(const Amount& size, const StockLattice& lattice);

/// A setup, a unit or a lot in progress. Its figures are by the stock at its start, and none is
/// above the true one.
struct Wait {
  double duration = 0;
  std::vector<double> quiet_chances;
  double order_chance = 1;
  Spread demand;  ///< If any order comes.
  NodeValues stock_time;
  NodeValues backlog_time;
  NodeValues short_units;
};

/// One for each of `counts`, whose demand is listed in at most `most_chances`.
std::vector<Wait> waits_for(const std::vector<OrderCounts>& counts, const Amount& size,
                            const StockLattice& lattice, int most_chances);

/// Per node, what one order is expected to exceed the stock by, lowered so that the straight lines
/// between the nodes stay below it. `floor` is the least stock that counts.
NodeValues excess_at_nodes(const Amount& size, const StockLattice& lattice, double floor);

}  // namespace selsp
