#include <cmath>

#include "selsp/policy/basic_period.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

// Wagner and Smits 2004, on a plant of our own. Figures are those of an independent program.

basic_period::Planned planned(const Plant& plant, bool corrected) {
  return basic_period::plan_levels(plant, cyclic_items(plant), {8, {1, 1, 2, 2}}, corrected)
      .value();
}

Performance simulated(const Plant& plant, const RuleSettings& settings) {
  return simulate(plant, *basic_period::rule().make_policy(plant, settings), {.replications = 16})
      .performance;
}

TEST_CASE("the paper's levels miss the fill rate, and the corrected ones meet it",
          "[papers][long]") {
  const double rate = GENERATE(200, 125);
  const Plant plant =
      with_each_product(bundled_plant("basic-period"), [=](Product& p) { p.unit_time = 1 / rate; });
  const Performance as_published = simulated(plant, planned(plant, false).settings);
  const Performance corrected = simulated(plant, planned(plant, true).settings);
  for (int n = 0; n < plant.size(); ++n) {
    CAPTURE(rate, n);
    CHECK(as_published.products[n].fill_rate.mean == Approx(0.94).margin(0.02));
    CHECK(as_published.products[n].fill_rate.mean < corrected.products[n].fill_rate.mean);
    CHECK(corrected.products[n].fill_rate.mean == Approx(0.95).margin(0.007));
  }
  CHECK(planned(plant, false).estimate.cost.mean == Approx(as_published.cost.mean).epsilon(0.04));
  if (rate == 200) CHECK(planned(plant, false).estimate.cost.mean == Approx(62.82).epsilon(0.005));
}

TEST_CASE("annealing beats the given plan, and costs rise with the spread of order sizes",
          "[papers]") {
  const Plant plant = bundled_plant("basic-period");
  const auto annealed_cost = [&](double squared_cv) {
    const Plant varied = with_each_product(plant, [=](Product& p) {
      p.order_size_cv = std::sqrt(squared_cv);
      p.demand_variance *= (1 + squared_cv) / 2;
    });
    const RuleSettings settings =
        rule_settings(found(varied, "basic-period", {.effort = Effort::quick}), varied);
    return basic_period::rule().facts(varied, settings).estimate.value().cost.mean;
  };
  const std::vector<double> costs{annealed_cost(0.5), annealed_cost(1), annealed_cost(2),
                                  annealed_cost(5)};
  REQUIRE(std::ranges::is_sorted(costs));
  REQUIRE(costs[1] < planned(plant, true).estimate.cost.mean);
}

}  // namespace
}  // namespace selsp::test
