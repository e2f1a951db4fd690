#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/exact/markov_model.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

Plant with_random_times(const Plant& plant, std::uint64_t seed) {
  RandomStream random(StreamKey(seed, Purpose::sampling));
  const auto cv = [&] { return std::array{0.0, 0.2, 1.0, 1.0, 1.7}[random.below(5)]; };
  return with_each_product(plant, [&](Product& product) {
    product.setup_time_cv = cv();
    product.unit_time_cv = cv();
  });
}

TEST_CASE("a mixture of fixed times has a gamma time's moments and its chance of no order",
          "[exact][long]") {
  const double cv = GENERATE(1e-4, 0.3, 1.0, 5.0);
  const double rate = GENERATE(1e-3, 1.0, 6.0);
  const TimeMixture time = TimeMixture::of(2, cv, rate);
  std::array<double, 4> sums{};
  for (const auto& [weight, duration] : time.parts) {
    for (int power = 0; power < 3; ++power) sums[power] += weight * std::pow(duration, power);
    sums[3] += weight * std::exp(-rate * duration);
  }
  REQUIRE(sums[0] == close_to(1, 1e-13));
  REQUIRE(sums[1] == close_to(2, 1e-12));
  REQUIRE(sums[2] == close_to(4 * (1 + cv * cv), 1e-11));
  REQUIRE(sums[3] == close_to(std::exp(-std::log1p(2 * rate * cv * cv) / (cv * cv)), 1e-12));
  REQUIRE_THROWS_AS(TimeMixture::of(2, 1, 1e4), TooLargeError);
}

TEST_CASE("the M/M/1 make-to-stock queue has the optimum of its closed form", "[exact]") {
  const double load = GENERATE(0.3, 0.7, 0.9);
  const double backorder_cost = GENERATE(2.0, 40.0);
  const Plant plant({.products = {{.name = "A",
                                   .demand_mean = 3,
                                   .demand_variance = 3,
                                   .unit_time = load / 3,
                                   .holding_cost = 1,
                                   .backorder_cost = backorder_cost,
                                   .unit_time_cv = 1}},
                     .shortage = Shortage::backorder});
  int level = 0;
  while (std::pow(load, level + 1) > 1 / (1 + backorder_cost)) ++level;
  const double cost = level - load * (1 - std::pow(load, level)) / (1 - load) +
                      backorder_cost * std::pow(load, level + 1) / (1 - load);
  const CostBounds bounds = solve(plant).table.bounds;
  REQUIRE(bounds.converged());
  REQUIRE(bounds.cost() == close_to(cost, 2e-6));
}

TEST_CASE("under an exponential time, two products' orders race each other and the clock",
          "[exact]") {
  const Product product{.name = "A",
                        .demand_mean = 2,
                        .demand_variance = 2,
                        .unit_time = 0.25,
                        .holding_cost = 1,
                        .lost_sale_cost = 9,
                        .max_stock = 9,
                        .unit_time_cv = 1};
  PlantSpec spec{.products = {product, product}};
  spec.products[1].name = "B";
  const MarkovModel model(Plant(spec), {{9, 9}});
  const auto state = [&](double a, double b) {
    return model.grid().state(0, model.grid().cell_of(std::array{a, b}));
  };
  // One order for A and two for B, in any of three orders, and then the unit.
  const auto successors = model.transition(state(5, 5), 0)->successors;
  const auto found = std::ranges::find(successors, state(5, 3), &Transition::Successor::state);
  REQUIRE(found->probability == close_to(3 * std::pow(0.25, 3) * 0.5, 1e-12));
}

TEST_CASE("with random times the solver agrees with the explicit model and the simulator",
          "[exact][long]") {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    const Plant plant = with_random_times(
        seed < 10 ? random_plant(seed, 3, 4) : random_switched_plant(seed, true, 2, 5), seed);
    const auto table = std::make_shared<PolicyTable>(solve(plant).table);
    REQUIRE(table->bounds.converged());
    if (!plant.backorders()) {
      const SparseSmdp sparse = MarkovModel(plant, stated_limits(plant)).to_sparse();
      REQUIRE(table->bounds.cost() ==
              close_to(relative_value_iteration(sparse).bounds.cost(), 3e-6));
    }
    const Estimate simulated =
        simulate(plant, *table_policy(table), {.replications = 12, .orders = 30'000})
            .performance.cost;
    REQUIRE(table->bounds.cost() == consistent_with(simulated));
  }
}

}  // namespace
}  // namespace selsp::test
