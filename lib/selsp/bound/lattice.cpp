#include "selsp/bound/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <Eigen/Core>

#include "selsp/core/matrix_product.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {
namespace {

/// Calls `visit(chance, least value)` for each chance, where the least is over all nodes from the
/// lowest that it can lead to from the top, up to `end`.
template <class Visit>
void from_open_top(const Spread& demand, std::span<const double> values, int end, Visit visit) {
  double least = unlimited;
  int node = end;
  int lowest = static_cast<int>(values.size()) - demand.first - demand.window;
  for (const double chance : demand.chances) {
    while (node > 0 && node > std::min(lowest, end - 1)) least = std::min(least, values[--node]);
    visit(chance, least);
    lowest -= demand.stride;
  }
}

}  // namespace

Spread Spread::of(const Amount& amount, const StockLattice& lattice) {
  const int rounding = lattice.exact ? 0 : 1;
  Spread spread{.window = 1 + rounding + static_cast<int>(std::ceil(amount.leeway / lattice.step)),
                .doubt = amount.doubt};
  double at_least = 1;
  for (int cell = 0; cell < lattice.size && at_least > stray_chance; ++cell) {
    const double above =
        cell == lattice.top() ? 0 : amount.chance_of_at_least((cell + 1) * lattice.step);
    if (spread.chances.empty() && above > 1 - stray_chance) {
      spread.missing = std::max(0.0, 1 - above);
      ++spread.first;
    } else {
      spread.chances.push_back(std::max(0.0, at_least - above));
    }
    at_least = std::min(1.0, above);
  }
  spread.missing += at_least;
  return spread;
}

// By running minima within blocks of the window's width, from the left and from the right (van Herk
// 1992).
NodeValues window_minima(std::span<const double> values, int from, int to, int count) {
  const int top = static_cast<int>(values.size()) - 1;
  const int width = to - from + 1;
  NodeValues onward(count + width - 1);
  for (int i = 0; i < std::ssize(onward); ++i) onward[i] = values[std::clamp(i + from, 0, top)];
  if (width == 1) return onward;
  NodeValues backward = onward;
  for (int start = 0; start < std::ssize(onward); start += width) {
    const int end = std::min(start + width, static_cast<int>(onward.size()));
    for (int i = start + 1; i < end; ++i) onward[i] = std::min(onward[i], onward[i - 1]);
    for (int i = end - 2; i >= start; --i) backward[i] = std::min(backward[i], backward[i + 1]);
  }
  backward.resize(count);
  lower_to(backward, std::span(onward).subspan(width - 1));
  return backward;
}

void lower_to(std::span<double> values, std::span<const double> offer, double cost) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = std::min(values[i], offer[i] + cost);
}

NodeValues expect(const Spread& demand, const StockLattice& lattice, std::span<const double> values,
                  const ValueRange& range) {
  const int pad = demand.last() - demand.first;
  const NodeValues minima =
      window_minima(values, 1 - demand.window - demand.last(), -demand.last(), lattice.size + pad);
  NodeValues expected(lattice.size);
  multiply(MatrixProduct<double>{.rows = 1,
                                 .depth = std::ssize(demand.chances),
                                 .columns = lattice.size,
                                 .left = demand.chances.data(),
                                 .right = minima.data() + pad,
                                 .right_stride = -demand.stride,
                                 .out = expected.data()});
  if (lattice.open_top) {
    expected.back() = 0;
    from_open_top(demand, values, lattice.size,
                  [&](double chance, double least) { expected.back() += chance * least; });
  }
  const double strays = demand.strays(range);
  for (double& value : expected) value += strays;
  return expected;
}

// Policy iteration on whether each demand is met from the top itself or from far above it.
double top_value(const std::vector<WeightedSpread>& mixture, double cost,
                 std::span<const double> values, const ValueRange& range) {
  for (double value = unlimited;;) {
    double total = cost;
    double missing = 0;
    double leaving = 0;
    for (const WeightedSpread& part : mixture) {
      const Spread& demand = *part.demand;
      total += part.weight * demand.strays(range);
      missing += part.weight * demand.missing;
      int lowest = demand.first + demand.window - 1;
      from_open_top(demand, values, static_cast<int>(values.size()) - 1,
                    [&](double chance, double least) {
                      if (lowest > 0 && least < value) {
                        total += part.weight * chance * least;
                        leaving += part.weight * chance;
                      }
                      lowest += demand.stride;
                    });
    }
    if (!(leaving > 0 && total / (leaving + missing) < value)) return value;
    value = total / (leaving + missing);
  }
}

double top_value(const Spread& demand, double cost, std::span<const double> values,
                 const ValueRange& range) {
  return top_value({{&demand, 1}}, cost, values, range);
}

NodeValues without_climb_to_top(std::span<const double> values) {
  NodeValues rest(values.begin(), values.end());
  for (auto node = std::ssize(rest) - 2; node >= 0 && values[node] >= values.back(); --node)
    rest[node] = unlimited;
  return rest;
}

RunningExpectation::RunningExpectation(const Spread& demand, std::span<const double> values,
                                       const ValueRange& range)
    : demand_(demand),
      reversed_(demand.chances.rbegin(), demand.chances.rend()),
      pad_(demand.last()),
      strays_(demand.strays(range)),
      values_(values.begin(), values.end()),
      minima_(window_minima(values, 1 - demand.window - pad_, -pad_,
                            static_cast<int>(values.size()) + pad_)),
      tails_(reversed_.size()) {
  std::partial_sum(reversed_.begin(), reversed_.end(), tails_.rbegin());
}

double RunningExpectation::least_below(int node) const {
  double least = unlimited;
  for (int below = std::max(0, node - demand_.window + 1); below < node; ++below)
    least = std::min(least, values_[below]);
  return least;
}

void RunningExpectation::set(int node, double value) {
  values_[node] = value;
  minima_[pad_ + node] = std::min(value, least_below(node));
  if (node == 0) std::fill_n(minima_.begin(), pad_, value);
}

void RunningExpectation::set_downward(int node, double value) {
  values_[node] = value;
  const int newest = node + demand_.window - 1;  // whose window now holds only new values
  if (newest < std::ssize(values_))
    minima_[pad_ + newest] = std::min(values_[newest], least_below(newest));
}

double RunningExpectation::chance_to_reach(int nodes_below) const {
  const int first = std::max(0, nodes_below - demand_.first - demand_.window + 1);
  return first < std::ssize(tails_) ? tails_[first] : 0;
}

double RunningExpectation::at(int node) const {
  using Vector = Eigen::Map<const Eigen::VectorXd>;
  return strays_ + Vector(reversed_.data(), std::ssize(reversed_))
                       .dot(Vector(&minima_[node], std::ssize(reversed_)));
}

}  // namespace selsp
