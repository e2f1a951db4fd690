#include "selsp/bound/block.hpp"
#include "selsp/bound/bound.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/plant/design.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

Product lumpy_product() {
  return {.name = "A",
          .demand_mean = 2,
          .demand_variance = 5,
          .unit_time = 0.1,
          .setup_time = 1.5,
          .holding_cost = 1,
          .lost_sale_cost = 30};
}

/// Falls and rises, and starts in the backlog.
StockCurve zigzag() { return {{-6, -1, 4, 9, 15}, {7, 2, 5, 0.5, 1}}; }

TEST_CASE("a curve's cost over a step is its integral along the falling stock", "[bound]") {
  constexpr double duration = 2.5;
  constexpr int slices = 200;
  constexpr int levels = 120;
  const StockCurve curve = zigzag();
  REQUIRE(curve.at(-20) == 7);
  REQUIRE(curve.at(1) == Approx(3.2));
  REQUIRE(curve.at(40) == Approx(1));
  const Depletion whole = Depletion::over(lumpy_product(), duration, levels);
  for (const int stock : {-6, -2, 0, 4, 11, 25}) {
    CAPTURE(stock);
    double integral = 0;
    for (int slice = 0; slice < slices; ++slice) {
      const Depletion so_far =
          Depletion::over(lumpy_product(), (slice + 0.5) * duration / slices, levels);
      for (int demand = 0; demand < levels; ++demand)
        integral += so_far.exactly[demand] * curve.at(stock - demand) * duration / slices;
    }
    REQUIRE(curve.over_step(whole.stock_time, duration, stock) == Approx(integral).epsilon(1e-4));
  }
}

TEST_CASE("no higher stock makes a curve's cost fall faster than its greatest fall", "[bound]") {
  constexpr double duration = 2.5;
  const StockCurve curve = zigzag();
  const std::vector<double> times = Depletion::over(lumpy_product(), duration, 80).stock_time;
  for (int stock = -6; stock < 30; ++stock) {
    for (int higher = stock; higher < 60; ++higher) {
      CAPTURE(stock, higher);
      REQUIRE(curve.over_step(times, duration, higher) -
                  curve.over_step(times, duration, higher + 1) <=
              curve.greatest_fall(times, duration, stock) + 1e-12);
      REQUIRE(curve.at(higher) - curve.at(higher + 1) <= curve.greatest_fall(stock) + 1e-12);
    }
  }
  REQUIRE(curve.greatest_fall(9) == 0);
  REQUIRE(curve.greatest_fall(times, duration, 70) < 1e-6);
}

TEST_CASE("a level surcharge on work is the plain price on the machine", "[bound]") {
  const Plant plant = bundled_plant("tiny-three");
  const StockCurve flat{{0, 5}, {1, 1}};
  // Each of the two is charged 3 for work and paid 2 all the time.
  const Surcharge surcharge{flat.scaled(-2, 0), flat.scaled(1, 0), flat.scaled(1, 0)};
  const double plain = Block(plant, {0, 1}, 1e9).lower_bound(6, {1, 1}, {});
  REQUIRE(Block(plant, {0, 1}, 1e9).lower_bound({surcharge, surcharge}, {1, 1}, {}) ==
          Approx(plain - 4).epsilon(2e-3));
}

TEST_CASE("a surcharge that ends far above a block's first cap is seen", "[bound]") {
  const Plant plant({.products = {lumpy_product()}});
  const MarkovModel wide(plant, {.caps = {200}});
  REQUIRE(ample_cap(plant, 0) < 50);
  const StockCurve cliff{{80, 90}, {300, 0}};
  for (const bool while_idle : {true, false}) {
    CAPTURE(while_idle);
    const std::vector<Surcharge> surcharges{{cliff.scaled(while_idle ? 1 : 0, 0), cliff, cliff}};
    Prices prices = wide.prices();
    prices.surcharges = surcharges;
    const CostBounds best = iterate(FactoredModel(wide, prices), {}, {.tolerance = 1e-4}).bounds;
    REQUIRE(Block(plant, {0}, 1e9).lower_bound(surcharges, {1}, {}) <= best.upper);
  }
}

TEST_CASE("a block's sampled use is near what its policy costs", "[bound]") {
  const Plant plant = bundled_plant("three-00");
  const StockCurve price{{0, 10, 20}, {30, 10, 0}};
  const Surcharge surcharge{price.scaled(0.2, 0), price, price.scaled(0, 0)};
  Block pair(plant, {0, 1}, 1e9);
  const double lower = pair.lower_bound({surcharge, surcharge}, {0.5, 1}, {});
  double sampled = 0;
  for (const ProductUse& use : pair.use()) {
    sampled += use.cost;
    for (std::size_t knot = 0; knot < price.knots.size(); ++knot)
      sampled += price.rates[knot] * (0.2 * use.idle_time[knot] + use.waiting_time[knot]);
  }
  REQUIRE(sampled == Approx(lower).epsilon(0.05));
}

TEST_CASE("prices by stock raise the bound", "[bound]") {
  const Plant plant = design_plant(Design{}, 14681);
  const double optimum = solve(plant, {.iteration = {.tolerance = 1e-3}}).table.bounds.upper;
  const LowerBound bound = lower_bound(plant);
  REQUIRE(bound.blocks.size() == 3);
  REQUIRE(bound.lower <= optimum);
  REQUIRE(bound.lower > 0.92 * optimum);  // one price gives 91 %
}

TEST_CASE("prices by stock keep the bound below the optimum under every Markov switch",
          "[bound][long]") {
  int priced_by_stock = 0;
  for (std::uint64_t seed = 300; seed < 350; ++seed) {
    CAPTURE(seed);
    const Plant drawn = random_switched_plant(seed, true, 3, 7);
    if (drawn.size() < 3 || drawn.load() > 0.7) continue;
    const Plant plant = with_each_product(drawn, [&](Product& product) {
      if (seed % 4 == 0) product.setup_time_cv = 0.7;
      if (seed % 2 == 0) return;
      product.max_stock.reset();
      product.holding_cost *= 3;
    });
    if (plant.backorders() && StockLimits{{7, 7, 7}, backlog_limits(plant, 5)}.count_states() > 2e5)
      continue;
    const double optimum = solve(plant, {.iteration = {.tolerance = 1e-3}}).table.bounds.upper;
    const LowerBound bound = lower_bound(plant);
    REQUIRE(bound.lower <= optimum);
    priced_by_stock += bound.blocks.size() == 3 && bound.blocks.back().products.size() == 2 ? 1 : 0;
  }
  REQUIRE(priced_by_stock >= 8);
}

}  // namespace
}  // namespace selsp::test
