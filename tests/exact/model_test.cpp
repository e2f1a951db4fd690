#include <cmath>

#include "selsp/core/random.hpp"
#include "selsp/exact/factored_model.hpp"
#include "selsp/exact/markov_model.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

TEST_CASE("the general solver solves a model that is no plant", "[exact]") {
  // A machine wears out after 4 time units. Running it worn costs 5 per unit; a repair costs 12
  // and takes 1, which makes 12 per 5.
  SparseSmdp model(2);
  model.add(1, 7, {.cost = 5, .sojourn_time = 1, .successors = {{1, 1}}});
  model.add(0, 7, {.cost = 0, .sojourn_time = 2, .successors = {{1, 0.25}, {0, 0.5}, {1, 0.25}}});
  model.add(1, 9, {.cost = 12, .sojourn_time = 1, .successors = {{0, 1}}});
  const SmdpSolution solution = relative_value_iteration(model, {.tolerance = 1e-10});
  REQUIRE(solution.bounds.converged());
  REQUIRE(solution.bounds.cost() == close_to(2.4));
  REQUIRE(solution.actions == std::vector{7, 9});
  REQUIRE(solution.values[1] == close_to(9.6));
  REQUIRE(relative_value_iteration(model, {.max_sweeps = 1}).bounds.stop_reason ==
          StopReason::step_limit);

  REQUIRE_THROWS_WITH(model.add(0, 1, {.successors = {{0, 0.5}}}), Contains("sum to 1"));
  REQUIRE_THROWS_WITH(model.add(0, 1, {.sojourn_time = 0, .successors = {{0, 1}}}),
                      Contains("sojourn"));
  REQUIRE_THROWS_WITH(relative_value_iteration(SparseSmdp(1)), Contains("state 0 has no action"));
}

TEST_CASE("the expected stock over a step is the integral of the expected stock", "[exact]") {
  const Product product{.demand_mean = 3, .demand_variance = 10};
  constexpr int stock = 9;
  constexpr int slices = 2000;
  const auto mean_stock_at = [&](double time) {
    const Depletion depletion = Depletion::over(product, time, stock + 1);
    double mean = 0;
    for (int left = 1; left <= stock; ++left) mean += left * depletion.chance(stock, left);
    return mean;
  };
  double integral = 0;
  for (int i = 0; i < slices; ++i) integral += mean_stock_at(2 * (i + 0.5) / slices) * 2 / slices;
  const Depletion depletion = Depletion::over(product, 2, stock + 1);
  REQUIRE(depletion.stock_time[stock] == close_to(integral, 1e-6));
  REQUIRE(depletion.lost[stock] == close_to(3 * 2 - stock + mean_stock_at(2)));
}

TEST_CASE("the explicit model gives the independent optima", "[exact]") {
  for (const std::string name : {"tiny-one", "tiny-two"}) {
    const Plant plant = bundled_plant(name);
    const SparseSmdp model = MarkovModel(plant, stated_limits(plant)).to_sparse();
    REQUIRE(relative_value_iteration(model, {.tolerance = 1e-8}).bounds.cost() ==
            close_to(reference_cost("tiny-costs.csv", name, 1), 1e-7));
  }
}

TEST_CASE("products along axes equal the explicit transitions", "[exact]") {
  // The last plant is large enough for the products to be split into tasks.
  for (const auto& [plant, spacing] : {std::pair{random_plant(1, 4), 1},
                                       {random_plant(2, 4), 1},
                                       {random_plant(5, 4), 1},
                                       {bundled_plant("large-four"), 9973}}) {
    const MarkovModel model(plant, stated_limits(plant));
    const FactoredModel factored(model);
    const StockGrid& grid = model.grid();
    RandomStream random(StreamKey(1, Purpose::design));
    std::vector<double> values(grid.states());
    for (double& value : values) value = random.uniform();
    std::vector<double> out(grid.cells());
    std::vector<double> scratch(grid.cells());
    for (int action = no_product; action < plant.size(); ++action) {
      if (action == no_product) {
        factored.idle_values(values.data(), 2, out.data(), scratch.data());
      } else {
        factored.step_values(action, values.data(), 2, out.data(), scratch.data());
      }
      for (std::size_t cell = 0; cell < grid.cells(); cell += spacing) {
        const auto transition = model.transition(grid.state(action, cell), action);
        REQUIRE(std::isinf(out[cell]) == !transition);
        if (!transition) continue;
        double expected = transition->cost - 2 * transition->sojourn_time;
        for (const auto& [state, probability] : transition->successors)
          expected += probability * values[state];
        REQUIRE(out[cell] == close_to(expected, 1e-11));
      }
    }
  }
}

}  // namespace
}  // namespace selsp::test
