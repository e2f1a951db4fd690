#include <fmt/format.h>

#include <atomic>

#include "selsp/bound/block.hpp"
#include "selsp/bound/bound.hpp"
#include "selsp/bound/entry_costs.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/plant/design.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

TEST_CASE("the bound is never above the optimum", "[bound][long]") {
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
    REQUIRE(lower > (plant.size() < 3 ? 0.98 : 0.6) * optimum);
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
  REQUIRE(Block(plant, {0}, 1e9).lower_bound(0, {1}, {}) <= optimum);
  REQUIRE(lower_bound(plant).lower > 0.9 * optimum);
}

TEST_CASE("under backorders, random times and periods the bound is below the optimum, and near it",
          "[bound][long]") {
  double shares = 0;
  constexpr int plants = 45;
  for (std::uint64_t seed = 0; seed < plants; ++seed) {
    CAPTURE(seed);
    const Plant drawn = seed % 3 == 0 ? random_period_plant(seed, true, 2, 12)
                                      : random_switched_plant(seed, true, 2, 8);
    const Plant plant = with_each_product(drawn, [&](Product& product) {
      product.setup_time_cv = product.unit_time_cv = seed % 3 == 1 ? 0.8 : 0;
    });
    const double optimum = solve(plant, {.iteration = {.tolerance = 1e-4}}).table.bounds.upper;
    const double lower = lower_bound(plant).lower;
    REQUIRE(lower <= optimum);
    shares += lower / optimum;
  }
  REQUIRE(shares / plants > 0.9);
}

TEST_CASE("on plants shaped like real lines the bound is most of the best known cost",
          "[bound][long]") {
  double shares = 0;
  for (int line = 0; line < 12; ++line) {
    const std::string name = fmt::format("line-{:02}", line);
    CAPTURE(name);
    const double share =
        lower_bound(bundled_plant(name)).lower / reference_cost("line-costs.csv", name, 2);
    REQUIRE(share > 0.7);
    REQUIRE(share < 1);
    shares += share;
  }
  REQUIRE(shares / 12 > 0.85);
}

TEST_CASE("only one product can follow the one that is cheap to come from", "[bound]") {
  const Product product{.demand_mean = 1,
                        .demand_variance = 1,
                        .unit_time = 0.01,
                        .setup_cost = 100,
                        .holding_cost = 1,
                        .lost_sale_cost = 99};
  PlantSpec spec{.products = {product, product, product, product},
                 .changeover_cost = {4, {100, 100, 100, 100}}};
  for (int n = 0; n < 4; ++n) spec.products[n].name = std::to_string(n);
  spec.changeover_cost[0] = {0, 10, 10, 10};
  const Plant plant(spec);
  const std::vector<double> costs = entry_costs(plant, plant.by_name(), 0);
  // No round through all four, nor the first before each other one, may be charged above its true
  // cost.
  REQUIRE(costs[0] + costs[1] + costs[2] + costs[3] <= 310 + 1e-9);
  REQUIRE(costs[0] + costs[1] <= 110 + 1e-9);
  REQUIRE(costs[1] > 80);
}

TEST_CASE("a lone product with demand by the period gains from a price too", "[bound]") {
  const Plant plant({.products = {{.name = "A",
                                   .demand_mean = 2.478,
                                   .demand_variance = 0.0846,
                                   .unit_time = 0.142,
                                   .setup_time = 3.46,
                                   .setup_cost = 35.9,
                                   .holding_cost = 18.6,
                                   .backorder_cost = 30.9}},
                     .shortage = Shortage::backorder,
                     .demand = DemandLaw::lognormal});
  // Without a price it is 40, and tuned base stock costs 59.6.
  const double lower = lower_bound(plant, {.effort = 0.05}).lower;
  REQUIRE(lower > 50);
  REQUIRE(lower < 59.5);
}

TEST_CASE("a product without demand leaves a lone product's bound as it is", "[bound]") {
  PlantSpec spec{.products = {{.name = "A",
                               .demand_mean = 175'837,
                               .demand_variance = 1.896e8,
                               .unit_time = 5.2e-6,
                               .setup_time = 0.0211,
                               .setup_cost = 0.0024,
                               .holding_cost = 0.558,
                               .lost_sale_cost = 0.0081}}};
  const double alone = lower_bound(Plant(spec), {.effort = 0.05}).lower;
  spec.products.push_back({.name = "B", .unit_time = 1, .holding_cost = 1});
  REQUIRE(lower_bound(Plant(spec), {.effort = 0.05}).lower == Approx(alone));
}

TEST_CASE("pairs stop seeking prices once they have had their work", "[bound]") {
  const Plant plant = design_plant(Design{}, 14650);
  struct Run {
    LowerBound bound;
    int sweeps;
  };
  const auto run = [&](double effort) {
    std::atomic<int> sweeps = 0;
    const auto count = [&](const Progress&) { return ++sweeps > 0; };
    return Run{lower_bound(plant, {.progress = count, .effort = effort}), sweeps};
  };
  const Run whole = run(1);
  SECTION("by stock") {
    const Run cut = run(0.002);
    REQUIRE(cut.sweeps < 0.7 * whole.sweeps);
    REQUIRE(cut.bound.stop_reason == StopReason::finished);
    REQUIRE(cut.bound.lower == Approx(whole.bound.lower).epsilon(0.02));
  }
  SECTION("with one price, which is all that a still smaller effort pays for") {
    const Run cut = run(0.0015);
    REQUIRE(cut.sweeps < 1350);
    REQUIRE(cut.bound.stop_reason == StopReason::finished);
    REQUIRE(cut.bound.blocks.front().products.size() == 2);
    REQUIRE(cut.bound.lower == Approx(whole.bound.lower).epsilon(0.03));
  }
}

TEST_CASE("a stopped bound is still a bound", "[bound]") {
  const Plant plant = bundled_plant("tiny-three");
  const LowerBound stopped =
      lower_bound(plant, {.progress = [](const Progress&) { return false; }});
  REQUIRE(stopped.stop_reason == StopReason::interrupted);
  REQUIRE(stopped.lower <= reference_cost("tiny-costs.csv", "tiny-three", 1));
}

TEST_CASE("joint runs and cycle service get a reason in place of a bound", "[bound]") {
  REQUIRE_THROWS_WITH(lower_bound(bundled_plant("joint-runs")), Contains("joint runs"));
  REQUIRE_THROWS_WITH(lower_bound(bundled_plant("fixed-pitch-1")), Contains("cycle_service"));
}

}  // namespace
}  // namespace selsp::test
