#include <cmath>

#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/markov_model.hpp"
#include "selsp/exact/period_plan.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

/// Tries every sequence of setups and units, and every combination of demands.
class PlainPeriods {
 public:
  explicit PlainPeriods(const Plant& plant)
      : plant_(plant), grid_(stated_limits(plant)), model_(grid_.states()) {
    for (std::size_t state = 0; state < grid_.states(); ++state) {
      cheapest_.clear();
      seen_.clear();
      fill(grid_.setup_of(state), state % grid_.cells(), 0, 0);
      int action = 0;
      for (const auto& [end, cost] : cheapest_)
        model_.add(state, action++, after_demand(end, cost));
    }
  }

  [[nodiscard]] const SparseSmdp& model() const { return model_; }

 private:
  void fill(int setup, std::size_t cell, double used, double cost) {
    const auto [seen, fresh] = seen_.try_emplace({setup, cell, std::llround(1e9 * used)}, cost);
    if (!fresh && seen->second <= cost) return;
    seen->second = cost;
    double& least =
        cheapest_
            .try_emplace(grid_.state(plant_.spec().idle_keeps_setup ? setup : no_product, cell),
                         cost)
            .first->second;
    least = std::min(least, cost);
    for (int n = 0; n < plant_.size(); ++n) {
      const double time = n == setup ? 0 : plant_.setup_time(setup, n);
      const double paid = cost + (n == setup ? 0 : plant_.setup_cost(setup, n));
      const bool room = used + time + plant_[n].unit_time <= 1 + 1e-6;
      if (time > 0 && (plant_.spec().idle_keeps_setup ? used + time <= 1 + 1e-6 : room))
        fill(n, cell, used + time, paid);
      if (time == 0 && room && grid_.stock_of(cell, n) < grid_.caps()[n])
        fill(n, cell + grid_.stride(n), used + plant_[n].unit_time, paid + plant_[n].unit_cost);
    }
  }

  [[nodiscard]] Transition after_demand(std::size_t end, double cost) const {
    std::map<std::size_t, double> chances{{end, 1}};
    for (int n = 0; n < plant_.size(); ++n) {
      const DiscreteDemand demand(plant_[n]);
      const int stock = grid_.stock_of(end, n);
      std::map<std::size_t, double> next;
      for (int units = demand.least(); units <= demand.greatest(); ++units) {
        const double chance = demand.chances()[units - demand.least()];
        const int sold = std::min(stock, units);
        cost += chance * (plant_[n].holding_cost * (stock - sold + dead_stock(plant_[n])) +
                          plant_[n].lost_sale_cost * (units - sold));
        for (const auto& [state, before] : chances)
          next[state - sold * grid_.stride(n)] += before * chance;
      }
      chances = next;
    }
    Transition transition{.cost = cost};
    for (const auto& [state, chance] : chances) transition.successors.push_back({state, chance});
    return transition;
  }

  const Plant& plant_;
  StockGrid grid_;
  SparseSmdp model_;
  std::map<std::size_t, double> cheapest_;
  std::map<std::tuple<int, std::size_t, long long>, double> seen_;
};

TEST_CASE("in periods the solver finds the optimum of the explicit model", "[exact]") {
  int solved = 0;
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    CAPTURE(seed);
    const Plant plant =
        with_each_product(random_period_plant(seed, true, 3, 3), [&](Product& product) {
          if (product.setup_time > 0)
            product.setup_time = seed % 5 == 0 ? 0.01 : std::max(0.15, product.setup_time);
          if (seed % 5 == 0) product.unit_time = 0.02;  // time for everything
        });
    if (plant.backorders() ||
        (plant.size() > 2 && (seed % 5 == 0 || !plant.spec().changeover_time.empty())))
      continue;
    const CostBounds bounds = solve(plant).table.bounds;
    REQUIRE(bounds.converged());
    REQUIRE(bounds.cost() ==
            close_to(relative_value_iteration(PlainPeriods(plant).model()).bounds.cost(), 3e-6));
    ++solved;
  }
  REQUIRE(solved > 15);
}

TEST_CASE("in periods the optimum and a rule cost in the simulator what they do exactly",
          "[exact][long]") {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    const Plant plant =
        with_each_product(random_period_plant(seed, true, 2, 9), [&](Product& product) {
          if (seed % 2 == 0) product.max_stock.reset();
        });
    const auto table = std::make_shared<PolicyTable>(solve(plant).table);
    REQUIRE(table->bounds.converged());
    const SimulationOptions brief{.replications = 12, .orders = 20'000};
    REQUIRE(table->bounds.cost() ==
            consistent_with(simulate(plant, *table_policy(table), brief).performance.cost));
    REQUIRE(evaluate_exactly(plant, *table_policy(table), {.details = false}).bounds.cost() ==
            close_to(table->bounds.cost(), 3e-6));

    const auto rule = base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant));
    const Performance exact = evaluate_exactly(plant, *rule).performance;
    const Performance simulated = simulate(plant, *rule, brief).performance;
    REQUIRE(exact.cost.mean == consistent_with(simulated.cost));
    REQUIRE(exact.split.total() == close_to(exact.cost.mean, 1e-6));
    REQUIRE(simulated.products[0].fill_rate.mean ==
            close_to(exact.products[0].fill_rate.mean, 0.01));
    REQUIRE(simulated.machine.setup == close_to(exact.machine.setup, 0.01));
  }
}

TEST_CASE("the optimal (s, S) policies of Zheng and Federgruen 1991 match to their digits",
          "[exact]") {
  const auto [mean, point, level, cost] =
      GENERATE(table<double, int, int, double>({{10, 6, 40, 35.022},
                                                {20, 14, 62, 49.173},
                                                {30, 23, 66, 57.819},
                                                {40, 33, 87, 64.512},
                                                {50, 42, 108, 70.975},
                                                {60, 52, 129, 77.306},
                                                {65, 56, 75, 78.518},
                                                {75, 67, 86, 79.554},
                                                {21, 15, 65, 50.406},
                                                {23, 17, 52, 52.757},
                                                {61, 52, 131, 77.929},
                                                {63, 54, 73, 78.287}}));
  const double rate = GENERATE(400.0, 1e9);
  CAPTURE(mean, rate);
  const Plant plant({.products = {{.name = "A",
                                   .demand_mean = mean,
                                   .demand_variance = mean,
                                   .unit_time = 1 / rate,
                                   .setup_cost = 64,
                                   .holding_cost = 1,
                                   .backorder_cost = 9}},
                     .shortage = Shortage::backorder,
                     .demand = DemandLaw::discrete,
                     .timing = Timing::periods});
  const PolicyTable table = solve(plant).table;
  REQUIRE(table.bounds.cost() == Approx(cost).margin(0.0005));
  const auto plan_at = [&](double stock) {
    return table.plans[table.grid.cell_of(std::array{stock})];
  };
  REQUIRE(plan_at(point) == PeriodPlan{{0, level - point}});
  REQUIRE(plan_at(point + 1).empty());
  const auto rule =
      base_stock::rule().make_policy(plant, {.values = {{1.0 * point}, {1.0 * level}}});
  REQUIRE(evaluate_exactly(plant, *rule, {.details = false}).bounds.cost() ==
          Approx(cost).margin(0.0005));
}

/// A period holds one unit, so each unit needs a setup of its own, and is best made when it is
/// owed.
Plant slow_mover(double setup_cost) {
  return Plant({.products = {{.name = "A",
                              .demand_mean = 0.013,
                              .demand_variance = 0.013,
                              .unit_time = 0.54,
                              .setup_time = 0.1,
                              .setup_cost = setup_cost,
                              .holding_cost = 0.0005,
                              .max_stock = 10,
                              .backorder_cost = 0.0023}},
                .shortage = Shortage::backorder,
                .demand = DemandLaw::discrete,
                .timing = Timing::periods});
}

TEST_CASE("a slow mover with dear setups is solved, though its backlog is cheap", "[exact]") {
  const double setup_cost = GENERATE(1.0, 18.0);
  const CostBounds bounds = solve(slow_mover(setup_cost)).table.bounds;
  REQUIRE(bounds.converged());
  // Each unit waits a period, and one in 150 comes with another and waits two.
  REQUIRE(bounds.cost() == Approx(0.013 * (setup_cost + 0.0023)).margin(1e-6));
}

TEST_CASE("a solve has no upper end until its backlog is seen to be held", "[exact]") {
  PlantSpec spec = slow_mover(18).spec();
  if (GENERATE(true, false)) {
    spec.timing = PlantSpec().timing;
    spec.demand = DemandLaw::compound_poisson;
  }
  const CostBounds bounds = solve(Plant(spec), {.iteration = {.max_sweeps = 2}}).table.bounds;
  REQUIRE_FALSE(bounds.converged());
  REQUIRE(std::isinf(bounds.upper));
}

}  // namespace
}  // namespace selsp::test
