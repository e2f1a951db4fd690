#pragma once

#include "selsp/exact/stock_grid.hpp"

namespace selsp {

/// All ways to fill one period. A node is a setup with the time used so far, and an edge is a setup
/// or a unit, so the best plans of all states are found together, a node at a time.
class PeriodGraph {
 public:
  struct Edge {
    int to = 0;
    int product = 0;
    bool makes_unit = false;
    double cost = 0;
  };

  struct Node {
    double used = 0;
    int setup = no_product;
    std::vector<Edge> edges;
    /// The first node with an edge to it, after which its values are no longer needed.
    int first_user = 0;
  };

  /// Throws TooLargeError if it would have over `most_nodes`.
  PeriodGraph(const Plant& plant, const StockLimits& limits, double most_nodes);

  /// By the time used. Those at a period's start come first, in the order of the states.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  /// Whether a period has time for any sensible plan. Time is then not counted, and edges form
  /// cycles.
  [[nodiscard]] bool ample() const { return ample_; }
  /// How many nodes' values are needed at once.
  [[nodiscard]] int most_in_use() const;

 private:
  void connect_without_time(const Plant& plant);
  void connect_in_time(const Plant& plant, double most_units, int most_setups, double most_nodes);

  bool ample_ = false;
  std::vector<Node> nodes_;
};

}  // namespace selsp
