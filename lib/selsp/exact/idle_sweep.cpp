#include "selsp/exact/idle_sweep.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/parallel.hpp"
#include "selsp/exact/choice.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {

IdleSweep::IdleSweep(const FactoredModel& model, double empty_time)
    : model_(model), total_rate_(total_order_rate(model.model().plant())), empty_time_(empty_time) {
  for (int n = 0; n < model.grid().products(); ++n) {
    const CompoundPoisson demand(model.model().plant()[n]);
    order_rates_.push_back(demand.order_rate);
    single_unit_chances_.push_back(demand.single_unit_chance);
    // An axis of one level has no order that moves it, and so needs no face.
    const int levels = model.grid().levels(n);
    faces_.emplace_back(levels > 1 ? model.grid().cells() / levels : 0);
  }
}

std::size_t IdleSweep::face_index(std::size_t cell, int axis) const {
  const std::size_t stride = model_.grid().stride(axis);
  return cell / (stride * model_.grid().levels(axis)) * stride + cell % stride;
}

void IdleSweep::run(const Arrays& arrays, double gain, bool optimising) {
  const StockGrid& grid = model_.grid();
  const Pass pass{arrays, gain, optimising};
  std::vector<Range> whole(grid.products());
  for (int n = 0; n < grid.products(); ++n) whole[n].end = grid.levels(n);
  const int side = static_cast<int>(std::sqrt(grid.cells() / FactoredModel::block_cells));
  if (grid.products() < 2 || side < 2) return sweep_tile(pass, whole);

  const int rows = std::min(side, grid.levels(0));
  const int columns = std::min(side, grid.levels(1));
  const auto part = [&](int axis, int index, int count) {
    return Range{grid.levels(axis) * index / count, grid.levels(axis) * (index + 1) / count};
  };
  for (int diagonal = 0; diagonal < rows + columns - 1; ++diagonal) {
    const int first_row = std::max(0, diagonal - columns + 1);
    parallel_each(std::min(rows - 1, diagonal) - first_row + 1, [&](std::size_t i) {
      const int row = first_row + static_cast<int>(i);
      std::vector<Range> ranges = whole;
      ranges[0] = part(0, row, rows);
      ranges[1] = part(1, diagonal - row, columns);
      sweep_tile(pass, ranges);
    });
  }
}

void IdleSweep::sweep_tile(const Pass& pass, const std::vector<Range>& ranges) {
  std::vector<int> stock;  // of every axis but the last
  for (std::size_t n = 0; n + 1 < ranges.size(); ++n) stock.push_back(ranges[n].begin);
  std::vector<double> inflow(ranges.back().end);
  for (;;) {
    sweep_line(pass, stock, ranges.back(), inflow.data());
    auto axis = std::ssize(stock) - 1;
    for (; axis >= 0 && ++stock[axis] == ranges[axis].end; --axis) stock[axis] = ranges[axis].begin;
    if (axis < 0) return;
  }
}

// An order for a product out of stock leaves the state as it is. That self-loop is solved for, by
// dividing by the rate of the orders that do move it.
void IdleSweep::sweep_line(const Pass& pass, const std::vector<int>& stock, Range range,
                           double* inflow) {
  const int last = static_cast<int>(stock.size());
  const auto& cost_rates = model_.idle_cost_rates();
  std::size_t line = 0;
  double base = -pass.gain;
  for (int n = 0; n < last; ++n) {
    line += stock[n] * model_.grid().stride(n);
    base += cost_rates[n][stock[n]];
  }
  for (int y = range.begin; y < range.end; ++y) inflow[y] = base + cost_rates[last][y];
  double moving_rate = 0;
  for (int n = 0; n < last; ++n) {
    if (stock[n] == 0) continue;
    const double rate = order_rates_[n];
    const double* face = &faces_[n][face_index(line, n)];
    for (int y = range.begin; y < range.end; ++y) inflow[y] += rate * face[y];
    moving_rate += rate;
  }

  const double* leave = pass.arrays.leave + line;
  double* values = pass.arrays.values + line;
  float* changes = pass.arrays.changes + line;
  double* idling = pass.arrays.idling + line;
  const double sojourn = 1 / total_rate_;
  double unused = 0;
  double& carried = faces_[last].empty() ? unused : faces_[last][face_index(line, last)];
  if (range.begin == 0) {
    const double stay =
        moving_rate > 0 ? inflow[0] / moving_rate : values[0] + inflow[0] * empty_time_;
    carried = stay_or_leave(stay, leave[0], pass.optimising);
    idling[0] = (inflow[0] + (total_rate_ - moving_rate) * carried) * sojourn;
    changes[0] = static_cast<float>(carried - values[0]);
    values[0] = carried;
  }
  const double own_rate = order_rates_[last];
  const double chance = single_unit_chances_[last];
  const double moving_time = 1 / (moving_rate + own_rate);
  const double own_share = own_rate * moving_time;
  const double moving_share = (moving_rate + own_rate) * sojourn;
  double after_order = carried;
  for (int y = std::max(1, range.begin); y < range.end; ++y) {
    const double stay = inflow[y] * moving_time + own_share * after_order;
    const double value = stay_or_leave(stay, leave[y], pass.optimising);
    after_order = chance * value + (1 - chance) * after_order;
    idling[y] = value + moving_share * (stay - value);
    changes[y] = static_cast<float>(value - values[y]);
    values[y] = value;
  }
  carried = after_order;

  for (int n = 0; n < last; ++n) {
    if (faces_[n].empty()) continue;
    const double weight = stock[n] == 0 ? 1 : single_unit_chances_[n];
    double* face = &faces_[n][face_index(line, n)];
    for (int y = range.begin; y < range.end; ++y)
      face[y] = weight * values[y] + (1 - weight) * face[y];
  }
}

}  // namespace selsp
