#include "selsp/policy/run_out_rules.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

// The part grouping paper. Costs are per 240 days.

/// With both joint runs, from half of each level.
CostSplit yearly_costs(const Rule& rule) {
  const Plant base = bundled_plant("joint-runs");
  const RuleSettings settings = run_out_rules::cycles_for(base, rule, {0, 1}).settings;
  int n = 0;
  const Plant plant = with_each_product(base, [&](Product& p) {
    p.initial_stock = settings.values[run_out_rules::order_up_to][n++] / 2;
  });
  const CostSplit daily = simulate(plant, *rule.make_policy(plant, settings),
                                   {.replications = 200, .fill_horizons = false})
                              .performance.split;
  return {
      .setup = 240 * daily.setup, .holding = 240 * daily.holding, .shortage = 240 * daily.shortage};
}

TEST_CASE("the cycles cost what an independent program found", "[papers]") {
  const Plant plant = bundled_plant("joint-runs");
  REQUIRE(240 * run_out_rules::cycles_for(plant, run_out_rules::emq(), {0, 1}).cost ==
          Approx(8627.4).epsilon(0.001));
  const run_out_rules::Cycles cycles =
      run_out_rules::cycles_for(plant, run_out_rules::doll_whybark(), {0, 1});
  REQUIRE(240 * cycles.cost == Approx(8715.3).epsilon(0.001));
  REQUIRE(cycles.period == Approx(21.411).epsilon(0.001));
}

TEST_CASE("table 2 holds as a pattern", "[papers]") {
  const CostSplit emq = yearly_costs(run_out_rules::emq());
  const CostSplit doll_whybark = yearly_costs(run_out_rules::doll_whybark());
  const CostSplit fransoo = yearly_costs(run_out_rules::fransoo());
  CHECK(emq.total() == Approx(40'699).epsilon(0.25));
  CHECK(doll_whybark.total() == Approx(41'516).epsilon(0.25));
  CHECK(emq.total() == Approx(doll_whybark.total()).epsilon(0.05));
  CHECK(fransoo.total() ==
        Approx(13'395).epsilon(0.1));  // the independent program's; 27,753 is published
  CHECK(fransoo.setup < std::min(emq.setup, doll_whybark.setup));
  CHECK(fransoo.holding > std::max(emq.holding, doll_whybark.holding));
}

TEST_CASE("the chosen joint runs are no worse than all or none", "[papers]") {
  const auto cost = [](const Plant& plant, JointChoice joint) {
    const Outcome outcome = found(plant, "fransoo", {.joint = joint});
    return simulate(plant, *outcome.policy->on(plant), {.orders = 10'000}).performance.cost.mean;
  };
  PlantSpec spec = bundled_plant("joint-runs").spec();
  spec.joint_runs[0].setup_cost = 1;
  spec.joint_runs[0].setup_time = 0.01;
  spec.joint_runs[0].unit_times = {1.0 / 8000, 1.0 / 16'000};
  const Plant plant(spec);
  REQUIRE(cost(plant, JointChoice::best) <
          std::min(cost(plant, JointChoice::all), cost(plant, JointChoice::none)));
}

}  // namespace
}  // namespace selsp::test
