#include "selsp/bound/bound.hpp"
#include "selsp/bound/block.hpp"
#include "selsp/exact/solve.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

TEST_CASE("the bound is never above the optimum", "[bound]") {
  double shares = 0;
  constexpr int plants = 120;
  for (std::uint64_t seed = 0; seed < plants; ++seed) {
    CAPTURE(seed);
    PlantSpec spec = random_plant(seed, 4, 5).spec();
    spec.idle_keeps_setup = seed % 4 == 3;
    const Plant plant(spec);
    const double optimum = solve(plant).table.bounds.upper;
    const double lower = lower_bound(plant).lower;
    REQUIRE(lower <= optimum);
    shares += lower / optimum;
  }
  REQUIRE(shares / plants > 0.9);
}

TEST_CASE("without stock limits the bound holds too", "[bound][long]") {
  for (std::uint64_t seed = 200; seed < 225; ++seed) {
    CAPTURE(seed);
    const Plant plant = with_each_product(random_plant(seed), [](Product& product) {
      product.max_stock.reset();
      product.holding_cost *= 3;
    });
    const double optimum = solve(plant, {.iteration = {.tolerance = 1e-4}}).table.bounds.upper;
    const double lower = lower_bound(plant).lower;
    REQUIRE(lower <= optimum);
    REQUIRE(lower > (plant.size() < 3 ? 0.99 : 0.6) * optimum);
  }
}

TEST_CASE("a block may enter by the way of another product's changeover", "[bound]") {
  // A's own setup is very long, but coming from Z, which has no demand, takes next to nothing.
  PlantSpec spec = bundled_plant("tiny-one").spec();
  spec.products[0].setup_time = 30;
  spec.products.push_back({.name = "Z", .unit_time = 1, .setup_time = 0.1});
  spec.changeover_time = {{0, 0.1}, {0.1, 0}};
  const Plant plant(spec);
  const double optimum = solve(plant).table.bounds.upper;
  REQUIRE(Block(plant, {0}).lower_bound(0, {}) <= optimum);
  REQUIRE(lower_bound(plant).lower > 0.9 * optimum);
}

TEST_CASE("a stopped bound, and one for stocks too large to model, are still bounds", "[bound]") {
  const Plant plant = bundled_plant("tiny-three");
  const LowerBound stopped =
      lower_bound(plant, {.progress = [](const Progress&) { return false; }});
  REQUIRE(stopped.stop_reason == StopReason::interrupted);
  REQUIRE(stopped.lower <= reference_cost("tiny-costs.csv", "tiny-three", 1));

  const Plant huge = with_each_product(bundled_plant("tiny-one"), [](Product& p) {
    p.demand_mean = p.demand_variance = 1e6, p.unit_time = 1e-7, p.unit_cost = 3,
    p.max_stock.reset();
  });
  const LowerBound weak = lower_bound(huge);
  REQUIRE(weak.unmodelled == std::vector{0});
  REQUIRE(weak.lower == close_to(3e6));
}

}  // namespace
}  // namespace selsp::test
