#include "selsp/exact/stock_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {

double StockLimits::count_states() const {
  auto states = static_cast<double>(caps.size() + 1);
  for (int n = 0; n < std::ssize(caps); ++n) states = std::min(states * levels(n), 1e290);
  return states;
}

bool is_rare(const Plant& plant, int product) {
  constexpr double orders_per_cycle = 2e-3;
  const double rate = CompoundPoisson(plant[product]).order_rate;
  return rate > 0 && rate * typical_cycle_time(plant) < orders_per_cycle;
}

std::vector<int> backlog_limits(const Plant& plant, double scales) {
  if (!plant.backorders()) return {};
  const double cycle = typical_cycle_time(plant);
  std::vector<int> limits(plant.size());
  for (int n = 0; n < plant.size(); ++n) {
    const double depth = 0.5 * plant[n].demand_mean * cycle + scales * backlog_scale(plant, n) + 2;
    limits[n] =
        plant[n].demand_mean > 0 ? static_cast<int>(std::min(depth, Plant::max_quantity)) : 0;
  }
  return limits;
}

StockGrid::StockGrid(StockLimits limits) : limits_(std::move(limits)), strides_(caps().size()) {
  const auto out_of_range = [](int limit) { return limit < 0 || limit > Plant::max_quantity; };
  if (std::ranges::any_of(caps(), out_of_range) ||
      std::ranges::any_of(limits_.backlogs, out_of_range) ||
      !(limits_.backlogs.empty() || limits_.backlogs.size() == caps().size())) {
    throw InputError("a stock cap or backlog limit is out of range");
  }
  const double states = limits_.count_states();
  if (states > 1e15 || products() > std::numeric_limits<Action>::max()) {
    throw TooLargeError(fmt::format("a model of {} products and {} states is too large", products(),
                                    describe_count(states)));
  }
  for (int n = products() - 1; n >= 0; --n) {
    strides_[n] = cells_;
    cells_ *= levels(n);
  }
}

std::size_t StockGrid::cell_of(std::span<const double> stock) const {
  std::size_t cell = 0;
  for (int n = 0; n < products(); ++n) {
    cell += strides_[n] *
            static_cast<int>(std::clamp<double>(stock[n] + limits_.backlog(n), 0, levels(n) - 1));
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
