#include "selsp/exact/stock_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "selsp/core/text.hpp"

namespace selsp {

StockGrid::StockGrid(std::vector<int> caps) : caps_(std::move(caps)), strides_(caps_.size()) {
  if (std::ranges::any_of(caps_, [](int cap) { return cap < 0 || cap > Plant::max_quantity; })) {
    throw InputError("a stock cap is out of range");
  }
  const double states = count_states(caps_);
  if (states > 1e15 || products() > std::numeric_limits<Action>::max()) {
    throw TooLargeError(fmt::format("a model of {} products and {} states is too large", products(),
                                    describe_count(states)));
  }
  for (int n = products() - 1; n >= 0; --n) {
    strides_[n] = cells_;
    cells_ *= levels(n);
  }
}

double StockGrid::count_states(std::span<const int> caps) {
  auto states = static_cast<double>(caps.size() + 1);
  for (const int cap : caps) states = std::min(states * (cap + 1.0), 1e290);
  return states;
}

std::size_t StockGrid::cell_of(std::span<const double> stock) const {
  std::size_t cell = 0;
  for (int n = 0; n < products(); ++n) {
    cell += strides_[n] * static_cast<int>(std::clamp<double>(stock[n], 0, caps_[n]));
  }
  return cell;
}

std::vector<double> extended(const std::vector<double>& values, const StockGrid& from,
                             const StockGrid& to) {
  std::vector<double> result(to.states());
  std::vector<double> stock(to.products());
  for (std::size_t cell = 0; cell < to.cells(); ++cell) {
    for (int n = 0; n < to.products(); ++n) stock[n] = to.stock_of(cell, n);
    const std::size_t source = from.cell_of(stock);
    for (int setup = no_product; setup < to.products(); ++setup) {
      result[to.state(setup, cell)] = values[from.state(setup, source)];
    }
  }
  return result;
}

}  // namespace selsp
