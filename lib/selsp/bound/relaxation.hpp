#pragma once

#include <algorithm>

#include "selsp/bound/lattice.hpp"
#include "selsp/bound/lone_product.hpp"
#include "selsp/bound/waits.hpp"

namespace selsp {

/// A lone product on a lattice of stocks. Its long-run cost is at most the true one, and any values
/// certify a lower bound on it. docs/bound.md has the arguments.
class Relaxation {
 public:
  /// The product must outlive this.
  Relaxation(const LoneProduct& product, const StockLattice& lattice)
      : product_(product), lattice_(lattice), ceiling_(lattice.size, unlimited) {}
  virtual ~Relaxation() = default;

  [[nodiscard]] const StockLattice& lattice() const { return lattice_; }
  [[nodiscard]] virtual std::size_t states() const = 0;

  /// About the multiplications of a sweep.
  [[nodiscard]] virtual double sweep_work() const = 0;

  virtual void set_costs(const LoneCosts& costs) = 0;
  /// Lets the controller stop for good at any moment, at these values.
  void allow_stopping(NodeValues values) { ceiling_ = std::move(values); }

  /// The cost per time unit of staying at an end of the lattice. No gain above it may be given.
  [[nodiscard]] virtual double most_gain() const = 0;
  /// Improves the values in the order in which they depend on each other, which carries them
  /// through about one cycle. `anticipate` is as for Sweeper::improve.
  virtual void sweep(std::span<double> values, double gain, bool anticipate) const = 0;
  /// The least cost rate of any step under the values, and at most `gain`. It first lowers them
  /// where a move that takes no time leads to less.
  [[nodiscard]] virtual double least_rate(std::span<double> values, double gain) const = 0;
  /// The least value that a start at this node can have.
  [[nodiscard]] virtual double start_value(std::span<const double> values, int node,
                                           bool set_up) const = 0;

 protected:
  /// Of the cost at an open top: a gain must be below that, or staying there would cost nothing.
  static constexpr double below_top_rate = 1 - 1e-6;
  [[nodiscard]] const LoneProduct& product() const { return product_; }
  [[nodiscard]] const NodeValues& ceiling() const { return ceiling_; }

  /// The values are one array over the nodes after another.
  template <class Value>
  [[nodiscard]] std::span<Value> layer(std::span<Value> values, int index) const {
    return values.subspan(static_cast<std::size_t>(index) * lattice_.size, lattice_.size);
  }

  static ValueRange range_of(std::span<const double> values) {
    const auto [lowest, highest] = std::ranges::minmax(values);
    return {lowest, highest};
  }

  /// The least by which `offer` is above `values`, or 0.
  static double shortfall(std::span<const double> values, std::span<const double> offer) {
    double least = 0;
    for (std::size_t i = 0; i < values.size(); ++i) least = std::min(least, offer[i] - values[i]);
    return least;
  }

  [[nodiscard]] NodeValues cost_of(const Wait& wait, const LoneCosts& costs) const {
    NodeValues cost(lattice_.size);
    const Product& figures = product_.figures();
    for (int node = 0; node < lattice_.size; ++node) {
      cost[node] = figures.holding_cost * wait.stock_time[node] +
                   costs.backlog * wait.backlog_time[node] +
                   costs.short_unit * wait.short_units[node];
    }
    return cost;
  }

  /// Per node: `cost` and `extra`, and the expected value after the demand.
  [[nodiscard]] NodeValues step_values(const NodeValues& cost, double extra, const Spread& demand,
                                       std::span<const double> after,
                                       const ValueRange& range) const {
    NodeValues values = expect(demand, lattice_, after, range);
    for (int node = 0; node < lattice_.size; ++node) values[node] += cost[node] + extra;
    return values;
  }

 private:
  const LoneProduct& product_;
  StockLattice lattice_;
  NodeValues ceiling_;
};

}  // namespace selsp
