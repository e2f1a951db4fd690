#include "support/methods.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/methods/run_methods.hpp"
#include "selsp/plant/design.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/can_order.hpp"
#include "selsp/policy/lot_rules.hpp"
#include "selsp/policy/preemptive_cycle.hpp"
#include "selsp/search/tune.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"
#include "support/scratch.hpp"

namespace selsp::test {
namespace {

std::vector<Method> methods(std::initializer_list<const char*> names) {
  std::vector<Method> named;
  for (const char* name : names) named.push_back(built_in().find(name));
  return named;
}

void check_conformance(const Plant& plant, const SharedPolicy& saved) {
  const SimulationOptions scoring{.replications = 12, .orders = 3000, .most_orders = 1e5};
  const auto policy = saved->on(plant);
  const SimulationResult result = simulate(plant, *policy, scoring);
  const Estimate& cost = result.performance.cost;
  if (!result.doubt && !policy->has_memory() && markov_misfit(plant).empty() &&
      !plant.backorders()) {
    REQUIRE(evaluate_exactly(plant, *policy, {.details = false}).bounds.cost() ==
            consistent_with(cost));
  }
  const Scratch scratch;
  save_policy(*saved, scratch.path("policy"));
  const SharedPolicy reloaded = built_in().load(scratch.path("policy"));
  REQUIRE(simulate(plant, *reloaded->on(plant), scoring).replication_costs ==
          result.replication_costs);
  const Plant other_order = reversed(plant);
  REQUIRE(simulate(other_order, *reloaded->on(other_order), scoring).performance.cost.mean ==
          close_to(cost.mean));
}

TEST_CASE("every method in the catalogue conforms, on awkward plants too", "[methods][long]") {
  const Plant three = bundled_plant("tiny-three");
  std::vector<Plant> plants{
      bundled_plant("tiny-one"),
      bundled_plant("tiny-sequence"),
      with_each_product(three, [](Product& p) { p.unit_time *= 3, p.max_stock = 4; }),
      with_each_product(three, [](Product& p) { p.setup_time = p.setup_cost = 0; }),
      with_each_product(three,
                        [](Product& p) {
                          p.demand_mean *= p.name == "A" ? 0 : 1,
                              p.unit_cost = p.name == "B" ? 99 : 0;
                        }),
      with_each_product(three, [](Product& p) { p.unit_cost = 99; }),
      with_each_product(bundled_plant("tiny-two"), [](Product& p) { p.max_stock.reset(); })};
  for (std::uint64_t seed = 0; seed < 14; ++seed) {
    plants.push_back(
        with_each_product(random_switched_plant(seed, seed < 3, 2, 9), [&](Product& p) {
          p.setup_cost += 1;
          if (seed % 5 == 4) p.setup_time_cv = p.unit_time_cv = 0.5;
        }));
  }
  for (std::uint64_t seed = 0; seed < 3; ++seed)
    plants.push_back(on_shop_floor(plants[plants.size() - 4], seed, true));
  for (std::size_t i = 0; i < plants.size(); ++i) {
    const auto runs = run_methods(built_in(), plants[i], built_in().methods(), brief_search);
    for (const auto& [name, run] : runs) {
      INFO("plant " << i << ", " << name << " " << run.refusal);
      REQUIRE(run.refusal == misfit_of(built_in().find(name), plants[i]));
      if (run.outcome) check_conformance(plants[i], run.outcome->policy);
    }
  }
}

TEST_CASE("labels are aliases in any case", "[methods]") {
  REQUIRE(built_in().find("bsp2").name == "can-order");
  REQUIRE(built_in().find("Fixed-Cycle").label == "FCP1");
}

TEST_CASE("a search keeps to its evaluations, also when it drops products", "[methods]") {
  const Plant plant = with_each_product(bundled_plant("tiny-three"), [](Product& p) {
    if (p.name != "A") p.setup_cost = 5000;
  });
  for (const char* name : {"base-stock", "first-in-sequence", "preemptive-cycle", "adaptive"}) {
    for (const int evaluations : {20, 500}) {
      CAPTURE(name, evaluations);
      const Outcome outcome =
          found(plant, name,
                {.effort = Effort::quick, .evaluations = evaluations, .evaluation_orders = 1000});
      REQUIRE((outcome.curve.empty() ? 0 : outcome.curve.back().work) <= evaluations);
      REQUIRE(outcome.policy->on(plant)->stock_ceilings()[1] == 0);
    }
  }
}

TEST_CASE("a rule takes back a product that only base stock does better without", "[methods]") {
  // The optimum, 240.2, meets 58 % of the third product's demand.
  const Plant plant = design_plant(tractable_design(), 39);
  const auto runs =
      run_methods(built_in(), plant, methods({"FCP2", "BSP2"}), {.effort = Effort::quick});
  const auto policy = [&](const char* name) {
    return runs.at(name).outcome.value().policy->on(plant);
  };
  const auto cost = [&](const char* name) {
    return simulate(plant, *policy(name), {.orders = 20'000}).performance.cost.mean;
  };
  REQUIRE(policy("base-stock")->stock_ceilings()[2] == 0);
  for (const char* name : {"fixed-cycle", "preemptive-cycle", "can-order"}) {
    CAPTURE(name);
    REQUIRE(policy(name)->stock_ceilings()[2] > 0);
    REQUIRE(cost(name) < 0.95 * cost("base-stock"));
  }
}

TEST_CASE("no tuned rule ends above itself at the tuned base-stock levels", "[methods][long]") {
  const Plant plant = bundled_plant("line-02");
  const MethodOptions options{.effort = Effort::quick, .evaluations = 320};
  const auto runs = run_methods(built_in(), plant, methods({"FCP2", "FIS"}), options);
  const auto settings_of = [&](const char* name) {
    return rule_settings(runs.at(name).outcome.value(), plant);
  };
  const RuleSettings levels = settings_of("base-stock");
  const Rule& in_sequence = lot_rules::first_in_sequence();
  for (const auto& [rule, start] :
       {std::pair{&preemptive_cycle::rule(),
                  preemptive_cycle::from_base_stock(plant, levels, true)},
        {&in_sequence, lot_rules::from_base_stock(plant, in_sequence, levels)}}) {
    const auto results = simulate_each(plant, *rule, {settings_of(rule->name.c_str()), start},
                                       {.replications = 8, .orders = 50'000});
    const Estimate above =
        estimate_difference(results[0].replication_costs, results[1].replication_costs);
    REQUIRE(above.mean <= 2 * above.half_width);
  }
}

TEST_CASE("the can-order search leaves the base-stock rule's valley", "[methods][long]") {
  // The optimum is 70.2, and the tuned base-stock rule costs about 88.
  const Plant plant = bundled_plant("three-04");
  for (const std::uint64_t seed : {1, 2, 3}) {
    CAPTURE(seed);
    const auto policy = found(plant, "can-order", {.seed = seed}).policy->on(plant);
    CHECK(simulate(plant, *policy, {.replications = 8, .orders = 100'000}).performance.cost.mean <
          80);
  }
}

TEST_CASE("a can-order search without candidates shows where it starts", "[methods]") {
  // On a paper's design the result is not tidied.
  MethodOptions options{
      .effort = Effort::quick, .evaluations = 1, .own_settings = {{of_paper_design, true}}};
  const auto ends_as_base_stock = [&](const char* name) {
    const Plant plant = bundled_plant(name);
    const RuleSettings levels = rule_settings(found(plant, "base-stock", options), plant);
    return rule_settings(found(plant, "can-order", options), plant) ==
           can_order::from_base_stock(plant, levels);
  };
  CHECK_FALSE(ends_as_base_stock("three-04"));
  // Low reorder points miss this plant's service targets.
  CHECK(ends_as_base_stock("basic-period"));
  options.own_settings["from_base_stock"] = true;
  CHECK(ends_as_base_stock("three-04"));
}

}  // namespace
}  // namespace selsp::test
