// The two main kernels beside what the machine can do at most.

#include <fmt/format.h>

#include <algorithm>

#include "harness.hpp"
#include "selsp/exact/factored_model.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/simulation/line.hpp"

namespace selsp::bench {
namespace {

void axis_products() {
  constexpr std::ptrdiff_t side = 32;  // three such matrices stay in the first-level cache
  constexpr int repeats = 100'000;
  const std::vector<double> factor(side * side, 1);
  std::vector<double> product(side * side);
  const double dense = seconds(
      [&] {
        for (int i = 0; i < repeats; ++i) {
          multiply(MatrixProduct<double>{side,
                                         side,
                                         side,
                                         factor.data(),
                                         side,
                                         1,
                                         {},
                                         factor.data(),
                                         side,
                                         {},
                                         product.data(),
                                         side});
        }
      },
      3);
  fmt::print("dense products in cache: {:.1f} billion multiply-adds a second\n",
             1e-9 * repeats * side * side * side / dense);

  for (const std::string name : {"three-00", "large-three", "large-five"}) {
    const Plant plant = bundled_plant(name);
    const MarkovModel model(plant, stated_limits(plant));
    const FactoredModel factored(model);
    const std::size_t cells = model.grid().cells();
    std::vector<const AxisMatrix*> axes;
    double needed = 0;  // multiply-adds with entries that are not zero
    for (const AxisMatrix& matrix : factored.step(model.step_index(no_product, 0)).matrices) {
      axes.push_back(&matrix);
      needed += static_cast<double>(cells * (matrix.levels() + 1)) / 2;
    }
    const std::vector<double> in(cells, 1);
    std::vector<double> out(cells);
    std::vector<double> scratch(cells);
    const double time =
        seconds([&] { expect_jointly(axes, in.data(), out.data(), scratch.data()); }, 20);
    const double copy = seconds([&] { std::ranges::copy(in, out.begin()); }, 20);
    fmt::print(
        "a setup's axis products on {}: {:.1f} billion useful multiply-adds a second; each axis "
        "takes {:.1f} times a plain copy\n",
        name, 1e-9 * needed / time, time / plant.size() / copy);
  }
}

void customer_loop() {
  const Plant plant = bundled_plant("ten-00");
  const DemandSource source(plant);
  std::vector<DemandTape> tapes(16);
  const double drawing = seconds(
      [&] {
        for (std::size_t i = 0; i < tapes.size(); ++i)
          source.draw(StreamKey(1, Purpose::scoring).child(i), source.tape_duration(), tapes[i]);
      },
      20);
  const double orders =
      static_cast<double>(tapes.size()) * source.tape_duration() * source.order_rate();
  const auto policy = base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant));
  Line line(plant, plant.initial_stocks());
  const double running = seconds(
      [&] {
        for (const DemandTape& tape : tapes) line.run(tape, *policy);
      },
      200);
  std::vector<double> stock(plant.size());
  const double subtracting = seconds(
      [&] {
        for (const DemandTape& tape : tapes) {
          for (const CustomerOrder& customer : tape.orders)
            stock[customer.product] -= customer.size;
        }
      },
      200);
  fmt::print(
      "a customer order on ten-00: {:.1f} ns to draw, {:.2f} ns to simulate, {:.2f} ns only to "
      "subtract it from a stock\n",
      1e9 * drawing / orders, 1e9 * running / orders, 1e9 * subtracting / orders);
}

}  // namespace

void kernels() {
  axis_products();
  customer_loop();
}

}  // namespace selsp::bench
