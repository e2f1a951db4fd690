// The solver's lower bound must hold for the plant, whatever limits it was found within.

#include <algorithm>

#include "selsp/core/random.hpp"
#include "selsp/exact/beyond_limits.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/policy/base_stock.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

TEST_CASE("the rate beyond a cap is below that of every state of a larger grid", "[exact][long]") {
  int binding = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Plant capped = with_each_product(random_switched_plant(seed, true, 2, 12),
                                           [](Product& p) { p.initial_stock = 0; });
    const Plant plant = with_each_product(capped, [](Product& p) { p.max_stock.reset(); });
    const double optimum = solve(with_each_product(capped, [](Product& p) { p.max_stock = 60; }),
                                 {{.tolerance = 1e-4}})
                               .table.bounds.upper;

    const MarkovModel model(plant, {stated_limits(capped).caps, backlog_limits(plant, 1)});
    const FactoredModel factored(model, with_cheap_overflow(model));
    const IterationResult result = iterate(factored, {}, {.tolerance = 1e-6, .max_sweeps = 2000});
    double lower = result.least_rate;
    for (int n = 0; n < plant.size(); ++n) {
      if (plant[n].demand_mean > 0)
        lower = std::min(lower, rate_beyond_cap(factored, result.values, n));
    }
    REQUIRE(lower - overflow_allowance(factored, result.values) <= optimum);
    binding += result.least_rate > optimum ? 1 : 0;
  }
  REQUIRE(binding > 15);  // the plain certificate would have been wrong on these
}

TEST_CASE("under backorders the bounds hold the optimum of a far deeper model", "[exact][long]") {
  const Plant plant = bundled_plant("backorders");
  const CostBounds bounds = solve(plant, {{.tolerance = 1e-3}}).table.bounds;
  const MarkovModel deep(plant, {{60, 40}, {150, 100}});
  const CostBounds truth = iterate(FactoredModel(deep), {}, {.tolerance = 1e-7}).bounds;
  REQUIRE(bounds.converged());
  REQUIRE(bounds.lower <= truth.upper);
  REQUIRE(bounds.upper >= truth.lower);
  REQUIRE(bounds.upper - bounds.lower <= 1e-3 * bounds.lower);
}

TEST_CASE("a slow mover made in lots does not stall the solver", "[exact][long]") {
  const Plant plant = with_each_product(bundled_plant("tiny-two"), [](Product& p) {
    if (p.name == "B") p.demand_mean = p.demand_variance = 1e-4, p.holding_cost = 1e-4;
  });
  const Solution solution = solve(plant, {{.max_sweeps = 20'000}});
  REQUIRE(solution.table.bounds.converged());
  REQUIRE(solution.table.grid.caps()[1] >= 3);
}

}  // namespace

TEST_CASE("a policy that stays in one state has that state's cost", "[exact]") {
  const Plant plant = bundled_plant("tiny-two");
  const auto never = base_stock::rule().make_policy(plant, {.values = {{-1, -1}, {9, 9}}});
  const ExactEvaluation result = evaluate_exactly(plant, *never);
  REQUIRE(result.bounds.cost() == close_to(90));
  REQUIRE(result.performance.split.shortage == close_to(90));
}

TEST_CASE("a large matrix, stored by its diagonals, is the same matrix", "[exact]") {
  RandomStream random(StreamKey(1, Purpose::sampling));
  const Product product{.demand_mean = 40, .demand_variance = 55};
  constexpr int levels = 150;
  for (const double duration : {0.01, 2.0, 9.0}) {
    for (const auto& [outer, inner] : {std::pair{1, 1}, {5, 1}, {2, 11}}) {
      for (const bool adds_unit : {false, true}) {
        const Depletion depletion = Depletion::over(product, duration, levels);
        std::vector<double> in(static_cast<std::size_t>(outer) * levels * inner);
        std::ranges::generate(in, [&] { return random.uniform(); });
        std::vector<double> dense(in.size(), 7);
        std::vector<double> banded(in.size(), 7);
        AxisMatrix(depletion, adds_unit).expect(in.data(), dense.data(), outer, inner);
        AxisMatrix(depletion, adds_unit, 0).expect(in.data(), banded.data(), outer, inner);
        REQUIRE_THAT(banded, Catch::Matchers::Approx(dense).margin(1e-13));
      }
    }
  }
}

}  // namespace selsp::test
