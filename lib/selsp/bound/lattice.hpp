#pragma once

#include <deque>
#include <span>

#include "selsp/bound/amount.hpp"

namespace selsp {

/// One value for each node of a lattice. Between two nodes it counts as their straight line.
using NodeValues = std::vector<double>;

/// The stocks of one product that a relaxation tells apart.
struct StockLattice {
  [[nodiscard]] int top() const { return size - 1; }
  [[nodiscard]] double stock(int node) const { return (node - zero) * step; }

  double step = 1;
  int zero = 0;  ///< The node of an empty stock.
  int size = 0;
  /// Whether every stock that can occur is a node.
  bool exact = false;
  // An open end stands for all stocks beyond it, and gets the least that any of them would.
  bool open_floor = false;
  bool open_top = true;
};

/// The ends of a model's values, between which an event that is not modelled may leave it.
struct ValueRange {
  double lowest = 0;
  double highest = 0;
};

/// Demand in steps of a lattice. With the k-th chance it is `first + k * stride` or up to
/// `window - 1` more, as suits the relaxation best.
struct Spread {
  /// Each quantity goes to either of the nodes around it.
  static Spread of(const Amount& amount, const StockLattice& lattice);

  [[nodiscard]] int last() const { return first + stride * (static_cast<int>(chances.size()) - 1); }
  /// What the events that are not modelled add to an expectation.
  [[nodiscard]] double strays(const ValueRange& range) const {
    return missing * range.lowest - doubt * (range.highest - range.lowest);
  }

  int first = 0;
  int stride = 1;
  int window = 1;
  std::vector<double> chances;
  double missing = 0;  ///< What the chances lack of 1.
  double doubt = 0;    ///< The chance that demand is outside its window.
};

/// The least of the last so many values given.
class WindowMinimum {
 public:
  explicit WindowMinimum(int width) : width_(width) {}

  double add(double value) {
    while (!rising_.empty() && rising_.back().second >= value) rising_.pop_back();
    rising_.emplace_back(++count_, value);
    if (rising_.front().first <= count_ - width_) rising_.pop_front();
    return rising_.front().second;
  }

 private:
  int width_;
  int count_ = 0;
  std::deque<std::pair<int, double>> rising_;
};

/// For so many nodes from 0, the least value from `from` to `to` nodes further up. Beyond the ends,
/// values are those of the ends.
NodeValues window_minima(std::span<const double> values, int from, int to, int count);
/// Lowers each of `values` to `offer` plus `cost`, where that is less.
void lower_to(std::span<double> values, std::span<const double> offer, double cost = 0);

/// Per node, the expected value after the demand.
NodeValues expect(const Spread& demand, const StockLattice& lattice, std::span<const double> values,
                  const ValueRange& range);

/// The highest value that an open top can have, if a step from there costs `cost`, which is above
/// 0, and may end at any stock that the demand could leave. The last of `values` is not read.
double top_value(const Spread& demand, double cost, std::span<const double> values,
                 const ValueRange& range);

struct WeightedSpread {
  const Spread* demand;
  double weight;
};
/// The same for a mixture of demands.
double top_value(const std::vector<WeightedSpread>& mixture, double cost,
                 std::span<const double> values, const ValueRange& range);

/// Without the nodes just below the top whose values are no lower than its own. Those may only be
/// climbing to it, and would then hold a value that is too low in place for thousands of sweeps.
NodeValues without_climb_to_top(std::span<const double> values);

/// The same as `expect` for one node at a time, while the values change. The demand's stride must
/// be 1, and its `first` not negative.
class RunningExpectation {
 public:
  /// The demand must outlive this.
  RunningExpectation(const Spread& demand, std::span<const double> values, const ValueRange& range);

  // Each gives the node its new value, in a pass upward or downward.
  void set(int node, double value);
  void set_downward(int node, double value);

  [[nodiscard]] double at(int node) const;
  /// The chance that the demand can lead so many nodes down, or further.
  [[nodiscard]] double chance_to_reach(int nodes_below) const;
  /// The chance that the demand can leave the node as it is, and the expectation over the rest.
  [[nodiscard]] double staying_chance() const {
    return demand_.first == 0 ? demand_.chances[0] : 0;
  }
  [[nodiscard]] double moving_part(int node) const {
    return at(node) - staying_chance() * minima_[pad_ + node];
  }
  /// The least value below the node that demand of the first chance can lead to.
  [[nodiscard]] double least_below(int node) const;

 private:
  const Spread& demand_;
  std::vector<double> reversed_;
  int pad_;
  double strays_;
  NodeValues values_;
  std::vector<double> minima_;  ///< Over each node's window, after copies of the floor's value.
  std::vector<double> tails_;
};

}  // namespace selsp
