#include "selsp/bound/bound.hpp"
#include "selsp/bound/order_model.hpp"
#include "selsp/bound/solve_relaxation.hpp"
#include "selsp/bound/stage_demand.hpp"
#include "selsp/bound/stage_model.hpp"
#include "selsp/exact/solve.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

Product lone_figures() {
  return {.name = "A",
          .demand_mean = 40,
          .demand_variance = 200,
          .unit_time = 0.01,
          .setup_time = 0.6,
          .setup_cost = 90,
          .holding_cost = 0.05,
          .lost_sale_cost = 6};
}

Plant backordered(const Plant& plant) {
  PlantSpec spec = plant.spec();
  spec.shortage = Shortage::backorder;
  spec.products[0].backorder_cost = std::exchange(spec.products[0].lost_sale_cost, 0) / 10;
  return Plant(spec);
}

double relaxed_cost(const Relaxation& model, double scale) {
  RelaxedValues start{.gain = scale};
  return solve_relaxation(model, start, {scale, 1.15 * scale}, [] { return true; }).lower;
}

TEST_CASE("a coarser lattice gives away more of the optimum, and never exceeds it", "[bound]") {
  const bool backorders = GENERATE(false, true);
  Product product = lone_figures();
  product.demand_variance = 1000;
  const Plant lost({.products = {product}});
  const Plant plant = backorders ? backordered(lost) : lost;
  const double optimum = solve(plant).table.bounds.upper;
  const LoneProduct lone(plant, 0);
  const LoneCosts costs{
      .setup = 90, .short_unit = plant[0].lost_sale_cost, .backlog = plant[0].backorder_cost};
  double finer = optimum;
  for (const int step : {1, 2, 5}) {
    const int zero = backorders ? 250 / step : 0;
    const auto model = order_runs(lone,
                                  {.step = 1.0 * step,
                                   .zero = zero,
                                   .size = zero + 800 / step,
                                   .exact = step == 1,
                                   .open_floor = backorders},
                                  1);
    model->set_costs(costs);
    const double lower = relaxed_cost(*model, optimum);
    REQUIRE(lower <= finer);
    REQUIRE(lower > (step == 1 ? 0.998 : 0.7) * optimum);
    finer = lower;
  }
}

TEST_CASE("lumped demand, less its cushion, costs less than the optimum", "[bound]") {
  const double duration = GENERATE(0.2, 1.0);
  const double cv = GENERATE(0.0, 1.0);
  const Plant plant = with_each_product(
      Plant({.products = {lone_figures()}}),
      [&](Product& product) { product.setup_time_cv = product.unit_time_cv = cv; });
  const double optimum = solve(plant, {.iteration = {.tolerance = 1e-4}}).table.bounds.upper;
  const LoneProduct lone(plant, 0);
  const Stages stages{duration, demand_over(plant, 0, duration), true};
  const auto model = stage_runs(lone, {.step = 0.5, .size = 1800}, stages, 2);
  model->set_costs({.setup = 90, .short_unit = 6});
  const double lower =
      relaxed_cost(*model, 1.2 * optimum) - 0.05 * (stages.demand.top() + stages.demand.mean());
  REQUIRE(lower <= optimum);
  REQUIRE(lower > 0.4 * optimum);
}

TEST_CASE("the bound for lots is near the optimum of their explicit model", "[bound]") {
  Product product = lone_figures();
  product.demand_mean = 4;
  product.demand_variance = 9;
  product.unit_time = 0.1;
  product.holding_cost = 0.5;
  product.lost_sale_cost = 30;
  product.max_stock = GENERATE(25, 90);
  const int levels = *product.max_stock + 1;
  SparseSmdp model(levels);
  for (int lot = 0; lot < levels; ++lot) {
    const double time = lot > 0 ? product.setup_time + lot * product.unit_time
                                : 1 / CompoundPoisson(product).order_rate;
    const Depletion demand =
        lot > 0 ? Depletion::over(product, time, levels) : Depletion::by_one_order(product, levels);
    for (int stock = 0; stock + lot < levels; ++stock) {
      Transition step{.cost = 30 * demand.lost[stock] +
                              (lot > 0 ? 90 + 0.5 * demand.stock_time[stock] : 0.5 * stock * time),
                      .sojourn_time = time};
      for (int left = 0; left <= stock; ++left)
        step.successors.push_back(
            {static_cast<std::size_t>(left + lot), demand.chance(stock, left)});
      model.add(stock, lot, step);
    }
  }
  const double optimum = relative_value_iteration(model).bounds.upper;
  const double lower = lower_bound(Plant({.products = {product}, .delivery = Delivery::lot})).lower;
  REQUIRE(lower <= optimum);
  REQUIRE(lower > 0.97 * optimum);
}

TEST_CASE("at any volume the bound is near the cost of the economic production quantity",
          "[bound]") {
  const double volume = GENERATE(1e4, 1e8);
  const auto law = GENERATE(DemandLaw::compound_poisson, DemandLaw::compound_renewal);
  const Plant plant(
      {.products = {{.name = "A",
                     .demand_mean = volume,
                     .demand_variance = volume,
                     .unit_time = 0.25 / volume,
                     .setup_time = 0.1,
                     .setup_cost = 150,
                     .unit_cost = 3 / volume,
                     .holding_cost = 1 / volume,
                     .lost_sale_cost = 500 / volume,
                     .interarrival_cv = law == DemandLaw::compound_renewal ? 0.5 : 1}},
       .demand = law});
  const double steady = 3 + std::sqrt(2 * 150 * 0.75);
  const LowerBound bound = lower_bound(plant);
  REQUIRE(bound.unmodelled.empty());
  REQUIRE(bound.lower < 1.001 * steady);
  REQUIRE(bound.lower > (law == DemandLaw::compound_poisson ? 0.98 : 0.92) * steady);
}

TEST_CASE("one product's bound is just below its best reorder point and level", "[bound][long]") {
  const std::uint64_t kind = GENERATE(range(0, 12));
  CAPTURE(kind);
  PlantSpec spec = (kind % 2 == 0 ? Plant({.products = {lone_figures()}})
                                  : backordered(Plant({.products = {lone_figures()}})))
                       .spec();
  Product& product = spec.products[0];
  spec.demand =
      std::array{DemandLaw::compound_renewal, DemandLaw::lognormal, DemandLaw::discrete}[kind % 3];
  spec.delivery = kind % 4 < 2 ? Delivery::unit : Delivery::lot;
  if (spec.demand == DemandLaw::compound_renewal)
    product.interarrival_cv = kind % 2 == 0 ? 0.6 : 1.5;
  if (kind == 4 || kind == 7) product.setup_time_cv = product.unit_time_cv = 0.3;
  if (kind == 5 || kind == 6) spec.horizon = 300;
  if (kind >= 8) {
    product.lost_sale_cost = product.backorder_cost = 0;
    product.fill_rate = 0.97;
  }
  const Plant plant(spec);
  const SharedPolicy rule =
      found(plant, "base-stock",
            {.effort = Effort::quick, .evaluations = 300, .evaluation_orders = 5000})
          .policy;
  const Estimate cost =
      simulate(plant, *rule->on(plant), {.replications = spec.horizon ? 200 : 16, .orders = 30'000})
          .performance.cost;
  const double lower = lower_bound(plant).lower;
  REQUIRE(lower <= cost.mean + cost.half_width);
  REQUIRE(lower > (spec.horizon ? 0.8 : 0.85) * cost.mean);
}

}  // namespace
}  // namespace selsp::test
