#include <map>
#include <numeric>

#include "selsp/learning/basis_approximator.hpp"
#include "selsp/learning/linear_cells.hpp"
#include "selsp/learning/network.hpp"
#include "selsp/learning/network_approximator.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/learning/stride_path.hpp"
#include "selsp/learning/table_cells.hpp"
#include "selsp/policy/base_stock.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

Strides textbook_strides(const Plant& plant) {
  return Strides::around(
      plant, *base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant)), 1);
}

std::vector<float> random_numbers(std::size_t count, double size, RandomStream& random) {
  std::vector<float> numbers(count);
  for (float& number : numbers) number = static_cast<float>(random.uniform(-size, size));
  return numbers;
}

StridePosition random_position(const Plant& plant, const Strides& strides, RandomStream& random) {
  StridePosition position = usual_start(plant, strides, random);
  position.stock[0] = unusual_start(plant, strides, random).stock[0];
  position.setup = random.below(plant.size() + 1) - 1;
  position.time = random.uniform();
  return position;
}

/// Along a random direction in the prepared weights, leaving out those that `inert` names.
void require_gradient(const Plant& plant, const Strides& strides, const Approximator& approximator,
                      const std::function<bool(std::size_t)>& inert) {
  constexpr int steps = 9;
  constexpr int rows = 7;
  constexpr float nudge = 2e-4F;
  RandomStream random(StreamKey(1, Purpose::design));
  const auto pass = approximator.pass(steps, rows);
  for (int place = 0; place < steps * rows; ++place) {
    const StridePosition at = random_position(plant, strides, random);
    pass->observe(place / rows, place % rows, {at.setup, at.stock, at.time});
  }
  AlignedVector<float> prepared;
  approximator.prepare(random_numbers(approximator.weight_count(), 0.2, random), prepared);
  const std::size_t step_size = rows * EstimateLayout(strides).size;
  const std::vector<float> slopes = random_numbers(steps * step_size, 1, random);
  const auto loss = [&](std::span<const float> weights) {
    std::vector<float> estimates(slopes.size());
    for (int step = 0; step < steps; ++step)
      pass->forward(step, weights, &estimates[step * step_size]);
    return std::inner_product(estimates.begin(), estimates.end(), slopes.begin(), 0.0);
  };
  loss(prepared);
  std::vector<float> gradient(prepared.size());
  pass->backward(steps, prepared, slopes.data(), gradient);
  for (int trial = 0; trial < 5; ++trial) {
    AlignedVector<float> above = prepared;
    AlignedVector<float> below = prepared;
    double expected = 0;
    for (std::size_t i = 0; i < prepared.size(); ++i) {
      // Mostly uphill, so that the terms do not cancel.
      const auto step = static_cast<float>(
          inert(i) ? 0 : nudge * random.uniform(-0.3, 1) * (gradient[i] < 0 ? -1 : 1));
      above[i] += step;
      below[i] -= step;
      expected += 2.0 * step * gradient[i] / nudge;
    }
    REQUIRE((loss(above) - loss(below)) / nudge == close_to(expected, 0.03));
  }
}

TEST_CASE("each approximator's gradient equals its finite differences", "[learning]") {
  const Plant plant =
      bundled_plant(GENERATE("five-00", "line-08", "line-10", "periods-05-wide-22"));
  const Strides strides = textbook_strides(plant);
  const std::size_t size = Cell::size(strides);
  const auto usage_in = [size](std::size_t cells) {
    return [=](std::size_t i) { return i < cells * size && i % size == Cell::usage; };
  };
  require_gradient(plant, strides, NetworkApproximator(plant, strides, 16),
                   [](std::size_t) { return false; });
  const PairwiseTables tables(plant, strides, 12, 9);
  require_gradient(plant, strides, tables, usage_in(tables.cells()));
  const std::vector<int> caps = whole_caps(strides);
  const auto basis = std::make_shared<PiecewiseBasis>(StockLimits{caps, caps}, 6, 0);
  require_gradient(plant, strides, BasisApproximator(plant, strides, basis),
                   usage_in(basis->size() * (plant.size() + 2) * plant.size()));
}

/// What a reader of the export would do: in each table, take the last cell that begins at or below
/// the situation.
std::vector<std::vector<double>> look_up(const Plant& plant, const std::vector<TableCell>& cells,
                                         const StridePosition& at) {
  using enum TableCell::Setup;
  using Partner = TableCell::Partner;
  double total = 0;
  for (int n = 0; n < plant.size(); ++n) total += plant[n].unit_time * at.stock[n];
  std::map<std::tuple<int, Partner, int>, const TableCell*> found;
  for (const TableCell& cell : cells) {
    const bool of_stocks = cell.partner == Partner::stock;
    TableCell::Setup setup = at.setup == cell.product ? own : other;
    if (at.setup == cell.partner_product) setup = of_stocks ? partner : none;
    const double second = of_stocks                       ? at.stock[cell.partner_product]
                          : cell.partner == Partner::time ? at.time
                                                          : total;
    if (cell.setup == setup && (cell.bin == 0 || cell.from <= at.stock[cell.product]) &&
        (cell.partner_bin == 0 || cell.partner_from <= second))
      found[{cell.product, cell.partner, cell.partner_product}] = &cell;
  }
  std::vector sums(plant.size(), std::vector<double>(cells[0].weights.size()));
  for (const auto& [table, cell] : found) {
    std::vector<double>& sum = sums[cell->product];
    std::ranges::transform(sum, cell->weights, sum.begin(), std::plus());
  }
  return sums;
}

TEST_CASE("the tables' estimates are the sums of their exported cells", "[learning]") {
  const Plant plant =
      bundled_plant(GENERATE("five-00", "line-08", "line-10", "periods-05-wide-22"));
  const Strides strides = textbook_strides(plant);
  const EstimateLayout layout(strides);
  const PairwiseTables tables(plant, strides, 23, 13);
  RandomStream random(StreamKey(2, Purpose::design));
  const std::vector<float> weights = random_numbers(tables.weight_count(), 1, random);
  std::vector<TableCell> cells;
  each_table_cell(tables, weights, [&](const TableCell& cell) { cells.push_back(cell); });
  AlignedVector<float> prepared;
  tables.prepare(weights, prepared);
  const auto pass = tables.pass(1, 1);
  std::vector<float> estimates(layout.size);
  for (int trial = 0; trial < 30; ++trial) {
    const StridePosition at = random_position(plant, strides, random);
    pass->observe(0, 0, {at.setup, at.stock, at.time});
    pass->forward(0, prepared, estimates.data());
    const auto sums = look_up(plant, cells, at);
    double idle = 0;
    for (int n = 0; n < plant.size(); ++n) {
      idle += sums[n][1];
      REQUIRE(estimates[layout.values + n] == close_to(sums[n][0], 1e-4));
      for (int size = 0; size < strides.sizes(); ++size)
        REQUIRE(estimates[strides.choice(n, size)] == close_to(sums[n][2 + size], 1e-4));
    }
    REQUIRE(estimates[0] == close_to(idle, 1e-4));
  }
}

TEST_CASE("the gradient of a network of format 1 equals its finite differences", "[learning]") {
  const Network network({3, 17, 5, 2});
  constexpr int rows = 3;
  RandomStream random(StreamKey(1, Purpose::design));
  std::vector<float> weights(network.size());
  auto values = network.activations(rows);
  auto slopes = values;
  for (auto* numbers : {&weights, &values.front(), &slopes.back()}) {
    for (float& number : *numbers) number = static_cast<float>(random.uniform(-1, 1));
  }
  const auto loss = [&] {
    network.forward(weights, values, 0, rows);
    return std::inner_product(values.back().begin(), values.back().end(), slopes.back().begin(),
                              0.0);
  };
  const double base = loss();
  std::vector<float> gradient(network.size());
  network.backward(network.transposed(weights), values, slopes, rows, gradient);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] += 1e-3F;
    REQUIRE((loss() - base) / 1e-3 == close_to(gradient[i], 5e-3));
    weights[i] -= 1e-3F;
  }
}

}  // namespace
}  // namespace selsp::test
