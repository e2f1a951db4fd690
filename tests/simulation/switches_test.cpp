#include <cmath>

#include "selsp/core/statistics.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/report/html.hpp"
#include "selsp/simulation/demand_tape.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

/// One product, made to order with no setup: its backlog is the number in a queue.
Plant queue_plant(double unit_time_cv) {
  return Plant({.products = {{.name = "A",
                              .demand_mean = 2,
                              .demand_variance = 2,
                              .unit_time = 0.35,
                              .holding_cost = 1,
                              .backorder_cost = 1,
                              .unit_time_cv = unit_time_cv}},
                .shortage = Shortage::backorder});
}

TEST_CASE("one product with backorders and no setup is an M/D/1 queue", "[simulation]") {
  const Plant plant = queue_plant(0);
  const double in_system = 0.7 + 0.7 * 0.7 / (2 * 0.3);
  const auto to_order = base_stock::rule().make_policy(plant, {.values = {{-1}, {0}}});
  REQUIRE(evaluate_exactly(plant, *to_order).bounds.cost() == close_to(in_system, 1e-7));
  REQUIRE(in_system ==
          consistent_with(simulate(plant, *to_order, {.replications = 8}).performance.cost));

  // With one unit in stock, it is there when the queue is empty. That is also the newsvendor's
  // best.
  const Performance stocked =
      evaluate_exactly(plant, *base_stock::rule().make_policy(plant, {.values = {{0}, {1}}}))
          .performance;
  REQUIRE(stocked.products[0].mean_stock == close_to(0.3, 1e-7));
  REQUIRE(stocked.products[0].fill_rate.mean == close_to(0.3, 1e-7));
  REQUIRE(stocked.products[0].mean_backlog == close_to(in_system - 0.7, 1e-7));
  REQUIRE(solve(plant).table.bounds.cost() == close_to(stocked.cost.mean, 2e-6));
}

TEST_CASE("random unit and setup times give the M/G/1 queue", "[simulation][long]") {
  for (const double cv : {0.5, 1.5}) {
    const Plant plant = queue_plant(cv);
    const auto to_order = base_stock::rule().make_policy(plant, {.values = {{-1}, {0}}});
    const double in_system = 0.7 + 0.7 * 0.7 * (1 + cv * cv) / (2 * 0.3);
    REQUIRE(in_system ==
            consistent_with(simulate(plant, *to_order, {.replications = 8}).performance.cost));

    REQUIRE(evaluate_exactly(plant, *to_order).bounds.cost() == close_to(in_system, 1e-6));

    // A setup S after each idle time adds (2 E[S] + rate E[S^2]) rate / (2 (1 + rate E[S])).
    const Plant with_setup =
        with_each_product(plant, [&](Product& p) { p.setup_time = 1, p.setup_time_cv = cv; });
    REQUIRE(evaluate_exactly(with_setup, *to_order).bounds.cost() ==
            close_to(in_system + (2 + 2 * (1 + cv * cv)) / 3, 1e-6));
    REQUIRE(in_system + (2 + 2 * (1 + cv * cv)) / 3 ==
            consistent_with(simulate(with_setup, *to_order, {.replications = 8}).performance.cost));
  }
}

TEST_CASE("steady demand in a fine flow costs what the economic production quantity does",
          "[simulation]") {
  const Plant plant({.products = {{.name = "A",
                                   .demand_mean = 1,
                                   .unit_time = 0.25,
                                   .setup_cost = 600,
                                   .holding_cost = 1e-4,
                                   .lost_sale_cost = 9}},
                     .demand = DemandLaw::normal});
  const double lot = std::sqrt(2 * 600 / (1e-4 * 0.75));
  const auto policy = base_stock::rule().make_policy(plant, {.values = {{0}, {0.75 * lot}}});
  REQUIRE(simulate(plant, *policy, {.replications = 2, .horizon = std::round(100 * lot)})
              .performance.cost.mean == Approx(std::sqrt(2 * 600 * 1e-4 * 0.75)).epsilon(0.01));
}

TEST_CASE("every demand law has the plant's mean and variance", "[simulation]") {
  const auto [law, interarrival_cv, order_size_cv] =
      GENERATE(table<DemandLaw, double, double>({{DemandLaw::lognormal, 1, 1},
                                                 {DemandLaw::normal, 1, 1},
                                                 {DemandLaw::compound_renewal, 0.4, 1.5},
                                                 {DemandLaw::compound_renewal, 1.5, 0}}));
  const Plant plant({.products = {{.name = "A",
                                   .demand_mean = 9,
                                   .demand_variance = 5,
                                   .unit_time = 0.01,
                                   .interarrival_cv = interarrival_cv,
                                   .order_size_cv = order_size_cv}},
                     .demand = law});
  const DemandSource source(plant);
  std::vector<double> rates;
  std::vector<double> squares;
  DemandTape tape;
  for (int i = 0; i < 2000; ++i) {
    source.draw(StreamKey(3, Purpose::scoring).child(i), 4, tape);
    rates.push_back(tape.units[0] / 4);
    squares.push_back(std::pow(tape.units[0] - 36, 2) / 4);
  }
  REQUIRE(9.0 == consistent_with(estimate_mean(rates)));
  REQUIRE(5.0 == consistent_with(estimate_mean(squares)));
}

TEST_CASE("discrete demand is Poisson, negative binomial, or as its weights say", "[simulation]") {
  const auto [mean, variance] = GENERATE(
      table<double, double>({{1e-9, 1e-9}, {0.3, 9}, {7, 7}, {40, 90}, {3e6, 3e6}, {2e4, 1e8}}));
  const DiscreteDemand demand({.demand_mean = mean, .demand_variance = variance});
  const Moments moments = moments_of_weights(demand.chances());
  REQUIRE(demand.least() + moments.mean == Approx(mean).epsilon(1e-9));
  REQUIRE(moments.variance == Approx(variance).epsilon(1e-8));

  const DiscreteDemand weighted({.demand_weights = {0, 0, 1, 0, 3, 0}});
  REQUIRE(weighted.quantile(0) == 2);
  REQUIRE(weighted.quantile(0.2499) == 2);
  REQUIRE(weighted.quantile(0.25) == 4);
  REQUIRE(weighted.quantile(1 - 1e-16) == 4);
}

TEST_CASE("a unit that ends with a period comes before its demand", "[simulation]") {
  // Thirty units a period exactly meet a demand of thirty, however 1/30 is rounded.
  std::vector<double> weights(31);
  weights.back() = 1;
  const Timing timing = GENERATE(Timing::continuous, Timing::periods);
  const Plant plant({.products = {{.name = "A",
                                   .unit_time = 1.0 / 30,
                                   .holding_cost = 1,
                                   .lost_sale_cost = 100,
                                   .demand_weights = weights}},
                     .demand = DemandLaw::discrete,
                     .idle_keeps_setup = true,
                     .horizon = 500,
                     .timing = timing});
  const auto policy = base_stock::rule().make_policy(plant, {.values = {{29}, {30}}});
  REQUIRE(simulate(plant, *policy, {.replications = 2}).performance.cost.mean ==
          close_to(timing == Timing::periods ? 0 : 30));
}

TEST_CASE("backorders at a load of 1 or more are refused", "[simulation]") {
  REQUIRE_THROWS_WITH(with_each_product(queue_plant(0), [](Product& p) { p.unit_time = 0.6; }),
                      Contains("unstable: its load is 1.2"));
}

}  // namespace
}  // namespace selsp::test
