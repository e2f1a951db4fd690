#include "selsp/core/statistics.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/lot_rules.hpp"
#include "selsp/policy/preemptive_cycle.hpp"
#include "selsp/simulation/simulate.hpp"
#include "selsp/study/advice.hpp"
#include "selsp/study/compare.hpp"
#include "selsp/study/custom_methods.hpp"
#include "selsp/study/effort.hpp"
#include "selsp/study/run_methods.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"
#include "support/scratch.hpp"
#include "support/threads.hpp"

namespace selsp::test {
namespace {

const MethodOptions brief{
    .effort = Effort::quick, .evaluations = 96, .evaluation_orders = 1000, .steps = 20'000};

std::vector<const Method*> methods(std::initializer_list<const char*> names) {
  std::vector<const Method*> found;
  for (const char* name : names) found.push_back(&find_method(name));
  return found;
}

void check_conformance(const Plant& plant, const SavedPolicy& saved) {
  const SimulationOptions scoring{.replications = 12, .orders = 3000, .most_orders = 1e5};
  const auto policy = make_policy(saved, plant);
  const SimulationResult result = simulate(plant, *policy, scoring);
  const Estimate& cost = result.performance.cost;
  if (!result.doubt && !policy->has_memory() && markov_misfit(plant).empty() &&
      !plant.backorders()) {
    REQUIRE(evaluate_exactly(plant, *policy, {.details = false}).bounds.cost() ==
            consistent_with(cost));
  }
  const Scratch scratch;
  save_policy(saved, scratch.path("policy"));
  const SavedPolicy reloaded = load_policy(scratch.path("policy"), find_rule);
  REQUIRE(simulate(plant, *make_policy(reloaded, plant), scoring).replication_costs ==
          result.replication_costs);
  const Plant other_order = reversed(plant);
  REQUIRE(
      simulate(other_order, *make_policy(reloaded, other_order), scoring).performance.cost.mean ==
      close_to(cost.mean));
}

TEST_CASE("every method in the catalogue conforms, on awkward plants too", "[study][long]") {
  std::vector<const Method*> all;
  for (const Method& method : catalogue()) all.push_back(&method);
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
  for (std::size_t i = 0; i < plants.size(); ++i) {
    const auto runs = run_methods(plants[i], all, brief);
    for (const auto& [name, run] : runs) {
      INFO("plant " << i << ", " << name << " " << run.refusal);
      REQUIRE(run.refusal == misfit_of(find_method(name), plants[i]));
      if (run.outcome) check_conformance(plants[i], run.outcome->policy);
    }
  }
}

TEST_CASE("labels are aliases in any case", "[study]") {
  REQUIRE(find_method("bsp2").name == "can-order");
  REQUIRE(find_method("Fixed-Cycle").label == "FCP1");
}

TEST_CASE("a comparison ranks against the optimum, alike on any threads", "[study][long]") {
  const Plant plant = bundled_plant("tiny-sequence");
  const auto chosen =
      methods({"BSP0", "BSP1", "BSP2", "FCP0", "FCP1", "FCP2", "adaptive", "optimal"});
  std::vector<Comparison> results;
  for (const int threads : {1, 2}) {
    on_threads(threads,
               [&] { results.push_back(compare(plant, chosen, {.effort = Effort::quick})); });
  }
  const Comparison& comparison = results[0];
  REQUIRE(comparison.reference.kind == Reference::Kind::optimal);
  REQUIRE(comparison.policies[0].name == "optimal");
  REQUIRE(comparison.policies[0].performance.cost.half_width == 0);
  REQUIRE(comparison.policies[1].name == "adaptive");
  std::map<std::string, double> costs;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const RankedPolicy& ranked = comparison.policies[i];
    const double cost = costs[ranked.name] = ranked.performance.cost.mean;
    REQUIRE(cost == results[1].policies[i].performance.cost.mean);
    REQUIRE(ranked.gap == cost / comparison.reference.lower - 1);
    REQUIRE(ranked.performance.split.total() == close_to(cost));
  }
  for (const auto& [rich, simple] : {std::pair{"base-stock", "textbook-base-stock"},
                                     {"can-order", "base-stock"},
                                     {"fixed-cycle", "common-cycle"},
                                     {"preemptive-cycle", "fixed-cycle"}}) {
    REQUIRE(costs[rich] <= 1.005 * costs[simple]);
  }
}

TEST_CASE("a plant too large to solve is ranked against a bound", "[study][long]") {
  const Comparison comparison = compare(bundled_plant("five-04"), methods({"BSP0", "FCP0"}), brief);
  REQUIRE(comparison.reference.kind == Reference::Kind::bound);
  REQUIRE_THAT(comparison.reference.why_no_optimum, Contains("states"));
  REQUIRE(comparison.policies.size() == 2);
  REQUIRE(comparison.policies[0].gap > 0);
}

TEST_CASE("a cost below the certified optimum is an internal error", "[study]") {
  // This policy cheats: it writes to the stocks that it is shown.
  class Forger final : public CopyablePolicy<Forger> {
   public:
    Order decide(const Situation& situation) override {
      const_cast<double&>(situation.stock[0]) = 1e3;
      return Order::idle();
    }
    [[nodiscard]] bool has_memory() const override { return true; }
    [[nodiscard]] std::vector<double> stock_ceilings() const override { return {1e3}; }
  };
  const Plant plant = bundled_plant("tiny-one");
  const Rule rule = rule_of("forger", std::make_shared<Forger>());
  const Method method = given_method("forger", SavedRule{&rule, plant.product_names()});
  const Plant free_stock =
      with_each_product(plant, [](Product& p) { p.holding_cost = 0, p.unit_cost = 1; });
  REQUIRE_THROWS_WITH(compare(free_stock, {&method}, brief),
                      Contains("internal error: forger costs"));
}

TEST_CASE("a control variate never widens an interval", "[study][long]") {
  const Plant plant = bundled_plant("tiny-three");
  const MethodOptions options{.effort = Effort::quick, .evaluations = 96};
  for (const RankedPolicy& ranked :
       compare(plant, methods({"FCP0", "BSP0", "BSP2"}), options).policies) {
    const Estimate alone = simulate(plant, *make_policy(ranked.outcome.policy, plant),
                                    scoring_options(plant, options, StopReason::finished))
                               .performance.cost;
    REQUIRE(ranked.performance.cost.half_width <= alone.half_width);
    REQUIRE(ranked.performance.cost.mean == consistent_with(alone));
  }
}

TEST_CASE("after a stop the cheap methods are ranked, and the others left out", "[study]") {
  std::vector<std::string> started;
  MethodOptions options = brief;
  options.progress = [&](const Progress& progress) {
    if (std::ranges::count(started, progress.task) == 0) started.emplace_back(progress.task);
    return progress.task != "can-order";
  };
  Comparison comparison;
  on_threads(1, [&] {
    comparison = compare(bundled_plant("tiny-two"),
                         methods({"AVI2", "adaptive", "BSP2", "BSP1", "BSP0"}), options);
  });
  REQUIRE(started.front() == "base-stock");
  REQUIRE(comparison.stop_reason == StopReason::interrupted);
  REQUIRE(std::ranges::count(comparison.policies, "base-stock", &RankedPolicy::name) == 1);
  for (const char* name : {"can-order", "adaptive"})
    REQUIRE(std::ranges::count(comparison.omitted, name, &Comparison::Omission::name) == 1);
}

TEST_CASE("a search keeps to its evaluations, also when it drops products", "[study]") {
  const Plant plant = with_each_product(bundled_plant("tiny-three"), [](Product& p) {
    if (p.name != "A") p.setup_cost = 5000;
  });
  for (const char* name : {"base-stock", "first-in-sequence", "preemptive-cycle", "adaptive"}) {
    for (const int evaluations : {20, 500}) {
      CAPTURE(name, evaluations);
      const Outcome outcome = run_method(
          plant, find_method(name),
          {.effort = Effort::quick, .evaluations = evaluations, .evaluation_orders = 1000});
      REQUIRE((outcome.curve.empty() ? 0 : outcome.curve.back().work) <= evaluations);
      REQUIRE(make_policy(outcome.policy, plant)->stock_ceilings()[1] == 0);
    }
  }
}

TEST_CASE("no tuned rule ends above itself at the tuned base-stock levels", "[study][long]") {
  const Plant plant = bundled_plant("line-02");
  const MethodOptions options{.effort = Effort::quick, .evaluations = 320};
  const auto runs = run_methods(plant, methods({"FCP2", "FIS"}), options);
  const auto settings_of = [&](const char* name) {
    return std::get<SavedRule>(runs.at(name).outcome.value().policy).settings;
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

TEST_CASE("advice says what to make and how much", "[study]") {
  const Plant plant = bundled_plant("tiny-two");
  const auto policy = make_policy(load_policy(bundled("tiny-two.policy.toml"), find_rule), plant);
  const Advice advice = advise(plant, *policy, {7, 1}, no_product);
  REQUIRE(advice.product == 1);
  REQUIRE(advice.quantity == 5);
  REQUIRE(advise(plant, *policy, {7, 1}, 0).quantity == 6);
  REQUIRE(advise(plant, *policy, {7, 3}, no_product).product == no_product);
  REQUIRE_THROWS_WITH(advise(plant, *policy, {19, 3}, 0), Contains("from 0 to 18"));
}

}  // namespace
}  // namespace selsp::test
