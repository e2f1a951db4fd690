#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/policy/fixed_cycle.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"
#include "support/threads.hpp"

namespace selsp::test {
namespace {

double optimum(const Plant& plant) {
  const CostBounds bounds = solve(plant, {.iteration = {.tolerance = 1e-8}}).table.bounds;
  REQUIRE(bounds.converged());
  return bounds.cost();
}

Plant uncapped(const Plant& plant) {
  return with_each_product(plant, [](Product& product) { product.max_stock.reset(); });
}

Plant with_extra(const Plant& plant, const Product& product) {
  PlantSpec spec = plant.spec();
  spec.products.push_back(product);
  return Plant(std::move(spec));
}

TEST_CASE("optima match independent programs", "[exact]") {
  for (const std::string name : {"tiny-one", "tiny-two", "tiny-three", "tiny-sequence"}) {
    REQUIRE(optimum(bundled_plant(name)) ==
            close_to(reference_cost("tiny-costs.csv", name, 1), 2e-8));
  }
}

TEST_CASE("the twelve three-product optima match", "[exact][long]") {
  for (int i = 0; i < 12; ++i) {
    const std::string name = fmt::format("three-{:02}", i);
    REQUIRE(optimum(bundled_plant(name)) == close_to(reference_cost("costs.csv", name, 1), 2e-6));
  }
}

TEST_CASE("the fast solver agrees with plain value iteration, and its policy with its bounds",
          "[exact]") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Plant plant = random_plant(seed, 4, seed % 2 == 0 ? 2 : 4);
    const auto table =
        std::make_shared<PolicyTable>(solve(plant, {.iteration = {.tolerance = 1e-8}}).table);
    const SmdpSolution plain = relative_value_iteration(
        MarkovModel(plant, stated_limits(plant)).to_sparse(), {.tolerance = 1e-9});
    REQUIRE(table->bounds.converged());
    REQUIRE(table->bounds.lower <= plain.bounds.upper + 1e-10);
    REQUIRE(table->bounds.upper >= plain.bounds.lower - 1e-10);
    REQUIRE_THAT(table->values, Catch::Matchers::Approx(plain.values).margin(1e-3));
    REQUIRE(evaluate_exactly(plant, *table_policy(table), {.details = false}).bounds.cost() ==
            close_to(plain.bounds.cost(), 1e-7));
  }
}

TEST_CASE("the same holds with a kept setup and with backorders", "[exact]") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Plant plant = random_switched_plant(seed, true, 2, 5);
    const MarkovModel model(plant, {stated_limits(plant).caps, backlog_limits(plant, 0)});
    if (model.grid().states() > 600) continue;
    const IterationResult fast = iterate(FactoredModel(model), {}, {.tolerance = 1e-8});
    REQUIRE(fast.bounds.converged());
    REQUIRE(fast.bounds.cost() ==
            close_to(relative_value_iteration(model.to_sparse(), {.tolerance = 1e-8}).bounds.cost(),
                     2e-8));
  }
}

TEST_CASE("chosen backlog limits give the optimum of far deeper ones", "[exact][long]") {
  const Plant plant = bundled_plant("backorders");
  const auto table = std::make_shared<PolicyTable>(solve(plant).table);
  REQUIRE(table->bounds.converged());
  StockLimits deeper = table->grid.limits();
  for (int& backlog : deeper.backlogs) backlog += backlog / 2;
  REQUIRE(table->bounds.cost() ==
          close_to(iterate(FactoredModel(MarkovModel(plant, deeper)), {}, {}).bounds.cost(), 3e-6));
  REQUIRE(table->bounds.cost() ==
          consistent_with(
              simulate(plant, *table_policy(table), {.replications = 16}).performance.cost));
}

TEST_CASE("bounds hold when the solver is cut short", "[exact]") {
  const Plant plant = bundled_plant("tiny-three");
  const double truth = reference_cost("tiny-costs.csv", "tiny-three", 1);
  for (const int sweeps : {1, 2, 5, 12}) {
    const CostBounds bounds = solve(plant, {.iteration = {.max_sweeps = sweeps}}).table.bounds;
    REQUIRE(bounds.stop_reason == StopReason::step_limit);
    REQUIRE(bounds.lower <= truth);
    REQUIRE(truth <= bounds.upper);
  }
  const auto stop = [](const Progress&) { return false; };
  REQUIRE(solve(plant, {.iteration = {.progress = stop}}).table.bounds.stop_reason ==
          StopReason::interrupted);
  REQUIRE(solve(plant, {.iteration = {.tolerance = 1e-18}}).table.bounds.sweeps < 1000);
}

TEST_CASE("chosen caps give the optimum of far larger ones", "[exact]") {
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    CAPTURE(seed);
    const Plant plant = uncapped(random_plant(seed, 2));
    const Solution solution = solve(plant);
    REQUIRE(solution.table.bounds.converged());
    int n = 0;
    const Plant roomy = with_each_product(
        plant, [&](Product& p) { p.max_stock = 2 * solution.table.grid.caps()[n++] + 1; });
    REQUIRE(solution.table.bounds.cost() == close_to(optimum(roomy), 2e-6));
  }
}

TEST_CASE("awkward plants have the optimum that reason gives", "[exact]") {
  const Plant one = bundled_plant("tiny-one");
  const double alone = optimum(one);
  SECTION("a product without demand costs only its initial stock") {
    const Product dead{
        .name = "Z", .unit_time = 1, .setup_time = 50, .holding_cost = 2, .initial_stock = 3};
    REQUIRE(optimum(with_extra(one, dead)) == close_to(alone + 6, 1e-7));
  }
  SECTION("a product not worth making loses all its sales") {
    const Product dear{.name = "Z",
                       .demand_mean = 2,
                       .demand_variance = 3,
                       .unit_time = 1,
                       .setup_time = 50,
                       .unit_cost = 9,
                       .holding_cost = 1,
                       .lost_sale_cost = 4};
    REQUIRE(optimum(with_extra(one, dear)) == close_to(alone + 8, 1e-7));
  }
  SECTION("if lost sales are free, so is the plant") {
    REQUIRE(optimum(with_each_product(bundled_plant("tiny-two"),
                                      [](Product& p) { p.lost_sale_cost = 0; })) == close_to(0));
  }
  SECTION("no setup time is the limit of short ones") {
    const auto with_setup = [&](double time) {
      return optimum(
          with_each_product(bundled_plant("tiny-two"), [=](Product& p) { p.setup_time = time; }));
    };
    REQUIRE(with_setup(0) == close_to(with_setup(1e-3), 1e-3));
  }
  SECTION("800 orders in one setup, and a load above 1, agree with simulation") {
    for (const Plant& plant : {with_each_product(one,
                                                 [](Product& p) {
                                                   p.setup_time = 400, p.max_stock = 1200,
                                                   p.holding_cost = 0.01;
                                                 }),
                               with_each_product(one, [](Product& p) { p.unit_time = 0.8; })}) {
      const auto table = std::make_shared<PolicyTable>(solve(plant).table);
      REQUIRE(table->bounds.converged());
      REQUIRE(table->bounds.cost() < 0.9 * 2 * 20);
      REQUIRE(table->bounds.cost() == consistent_with(simulate(plant, *table_policy(table),
                                                               {.replications = 8, .orders = 1e5})
                                                          .performance.cost));
    }
  }
}

TEST_CASE("what cannot be solved is refused with its size", "[exact]") {
  REQUIRE_THROWS_WITH(solve(bundled_plant("ten-00")), Contains("states") && Contains("of memory"));
  REQUIRE_THROWS_AS(solve(bundled_plant("three-00"), {.max_states = 1000}), TooLargeError);
  REQUIRE_THROWS_WITH(solve(with_each_product(uncapped(bundled_plant("tiny-one")),
                                              [](Product& p) { p.holding_cost = 0; })),
                      Contains("max_stock"));
}

TEST_CASE("the solution is the same on any number of threads", "[exact]") {
  const Plant plant = bundled_plant("three-00");
  std::vector<std::vector<double>> values;
  for (const int threads : {1, 3}) {
    on_threads(threads, [&] {
      values.push_back(solve(plant, {.iteration = {.max_sweeps = 6}}).table.values);
    });
  }
  REQUIRE((values[0] == values[1]));
}

/// Makes a unit of the last product, and waits for a customer. Whether that one takes it picks
/// which two setups alternate for ever.
class Faithful final : public CopyablePolicy<Faithful> {
 public:
  Order decide(const Situation& situation) override {
    const int setup = situation.setup;
    if (setup == 4) return situation.stock[4] == 0 ? Order::make(4, 1) : Order::idle();
    if (setup == no_product) return Order::set_up(situation.stock[4] == 0 ? 0 : 2);
    return Order::set_up(setup ^ 1);
  }
  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return {1, 1, 1, 1, 1}; }
};

TEST_CASE("exact evaluation copes with several closed classes or says so", "[exact]") {
  PlantSpec spec = bundled_plant("tiny-three").spec();
  for (const char* name : {"D", "E"}) spec.products.emplace_back(spec.products[0]).name = name;
  const Plant empty(spec);
  spec.initial_setup = 4;
  const Plant stocked(spec);
  // From an idle machine only one class is reached: every sale is lost, and B's setup is paid for.
  REQUIRE(evaluate_exactly(empty, Faithful()).bounds.cost() ==
          close_to(30 + 37.5 + 25 + 30 + 30 + 2 / 0.9, 1e-7));
  REQUIRE_THROWS_WITH(evaluate_exactly(stocked, Faithful()), Contains("2 closed sets"));
  const auto cycle =
      fixed_cycle::rule().make_policy(empty, fixed_cycle::common_cycle_settings(empty));
  REQUIRE_THROWS_WITH(evaluate_exactly(empty, *cycle), Contains("memory"));
}

}  // namespace
}  // namespace selsp::test
