#include "selsp/learning/policy_gradient.hpp"

#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/learning/environment.hpp"
#include "selsp/learning/network_approximator.hpp"
#include "selsp/learning/pairwise_tables.hpp"
#include "selsp/methods/saved_actor.hpp"
#include "selsp/plant/design.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/report/html.hpp"
#include "selsp/report/view.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"
#include "support/threads.hpp"

namespace selsp::test {
namespace {

/// A training that starts from the textbook rule, which is a poor teacher.
struct Pupil {
  Pupil(Plant on, bool tables, std::int64_t planned_steps)
      : plant(std::move(on)),
        teacher(base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant))) {
    Strides strides = Strides::around(plant, *teacher, 1);
    if (strides.epochs_suit(plant)) strides.shorten_to_epochs(plant);
    if (tables) {
      approximator = std::make_shared<PairwiseTables>(plant, strides, 40, 40);
    } else {
      approximator = std::make_shared<NetworkApproximator>(plant, strides, 32);
    }
    state = start_policy_gradient(plant, strides, *approximator, planned_steps, 1);
  }

  void train(std::int64_t steps) {
    train_policy_gradient(plant, *teacher, *approximator, state, steps, {});
  }
  [[nodiscard]] std::unique_ptr<Policy> policy() const {
    return most_likely_choices(plant, state.strides, *teacher, approximator, state.policy_weights);
  }

  Plant plant;
  std::unique_ptr<Policy> teacher;
  std::shared_ptr<const Approximator> approximator;
  PolicyGradientState state;
};

TEST_CASE("an actor trains alike on any threads and in any pieces", "[learning]") {
  const Plant plant = bundled_plant(GENERATE("line-08", "periods-05-wide-22"));
  const bool tables = GENERATE(false, true);
  Pupil whole(plant, tables, 100'000);
  Pupil pieces(plant, tables, 100'000);
  on_threads(1, [&] { whole.train(30'000); });
  on_threads(3, [&] {
    pieces.train(15'000);
    pieces.train(30'000);
  });
  REQUIRE(pieces.state.steps == 30'000);
  REQUIRE((whole.state.policy_weights == pieces.state.policy_weights));
  REQUIRE(whole.state.cost_rates == pieces.state.cost_rates);
}

TEST_CASE("an actor gets from a poor teacher to near the optimum", "[learning][long]") {
  Pupil pupil(bundled_plant("tiny-sequence"), GENERATE(false, true), 3'000'000);
  pupil.train(pupil.state.planned_steps);
  const auto gap = [&](const Policy& policy) {
    return evaluate_exactly(pupil.plant, policy, {.details = false}).bounds.cost() /
               reference_cost("tiny-costs.csv", "tiny-sequence", 1) -
           1;
  };
  REQUIRE(gap(*pupil.teacher) > 0.1);
  REQUIRE(gap(*pupil.policy()) < 0.025);
}

TEST_CASE("in a backlog deeper than any in training, an actor follows its teacher", "[learning]") {
  const Pupil pupil(bundled_plant("periods-05-wide-22"), true, 0);
  const auto policy = pupil.policy();  // all its logits tie
  std::vector<double> stock(5, -1);
  REQUIRE(policy->decide({no_product, stock}).product != 3);
  stock[3] = -5000;
  REQUIRE(policy->decide({no_product, stock}).product == 3);
}

TEST_CASE("among many products, no actor lets the stocks run down", "[learning]") {
  Pupil pupil(design_plant({.products = 32}, 1), false, 0);
  std::ranges::fill(pupil.state.policy_weights, 0.0F);  // all logits tie, so it would always idle
  const auto results = simulate(pupil.plant, {pupil.policy().get(), pupil.teacher.get()},
                                {.replications = 2, .orders = 50'000});
  REQUIRE(results[0].performance.split.holding > 0.6 * results[1].performance.split.holding);

  const Strides& strides = pupil.state.strides;
  RandomStream random(StreamKey(1, Purpose::sampling));
  for (int start = 0; start < 20; ++start)
    REQUIRE_FALSE(strides.run_down(unusual_start(pupil.plant, strides, random).stock));
}

TEST_CASE("twenty products keep close to the teacher only if setups compete with a high load",
          "[learning]") {
  const auto keeps_close = [](Plant plant) {
    return Pupil(std::move(plant), false, 0).state.strides.keeps_close();
  };
  const Plant busy = design_plant({.products = 20}, 16'012);
  const Plant calm = design_plant({.products = 20}, 16'008);
  const Plant without_setup_times = bundled_plant("periods-20-steady-88");
  REQUIRE(calm.load() < 0.6);
  REQUIRE(std::min(busy.load(), without_setup_times.load()) > 0.75);
  REQUIRE(keeps_close(busy));
  REQUIRE_FALSE(keeps_close(calm));
  REQUIRE_FALSE(keeps_close(without_setup_times));
}

TEST_CASE("a training that collapses goes back, and on with smaller steps", "[learning][long]") {
  Pupil pupil(bundled_plant("periods-05-wide-22"), false, 600'000);
  pupil.train(200'000);
  REQUIRE(pupil.state.guard.caution == 1);
  const double before = pupil.state.curve.points.back().cost;
  for (float& weight : pupil.state.weights.weights) weight = -weight;
  pupil.train(400'000);
  REQUIRE(pupil.state.guard.caution < 1);
  REQUIRE(pupil.state.curve.points.back().cost < 1.2 * before);
}

TEST_CASE("a hundred times the units take about as many strides", "[learning]") {
  const Plant plant = bundled_plant(GENERATE("line-00", "line-10"));
  const Plant larger = with_each_product(plant, [](Product& product) {
    product.demand_mean *= 100;
    product.demand_variance *= 1e4;
    for (double& demand : product.demand_history) demand *= 100;
    for (double* per_unit : {&product.unit_time, &product.holding_cost, &product.unit_cost,
                             &product.lost_sale_cost, &product.backorder_cost})
      *per_unit /= 100;
  });
  const auto time_covered = [](const Plant& on) {
    Pupil pupil(on, true, 1'000'000);
    pupil.state.curve.points = {{1e9, 0}};  // so that its stretch does not end
    pupil.train(20'000);
    return pupil.state.curve.stretch_time;
  };
  REQUIRE(time_covered(larger) / time_covered(plant) == close_to(1, 0.25));
}

TEST_CASE("an agent costs in the environment what it costs in the simulator", "[learning][long]") {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    const Plant plant = seed % 4 == 0 ? random_period_plant(seed, seed % 8 == 0, 3, 12)
                                      : random_switched_plant(seed, false, 3, 12);
    Strides strides = Pupil(plant, true, 0).state.strides;
    if (seed % 3 == 0) strides.shorten_to_epochs(plant);
    // It goes on to the level, and then takes the emptiest product, if that is below half of it.
    const auto agent = [&](const std::vector<double>& seen) {
      const auto fill = [&](int n) {
        return seen[1 + n] / std::min(strides.levels[n], strides.caps[n]);
      };
      const int setup = static_cast<int>(seen[0]) - 1;
      if (!plant.lots() && setup != no_product && fill(setup) < 1) return strides.choice(setup, 0);
      const int emptiest = std::ranges::min(plant.by_name(), {}, [&](int n) {
        return plant[n].demand_mean > 0 && strides.caps[n] > 0 ? fill(n) : unlimited;
      });
      return fill(emptiest) < 0.5 ? strides.choice(emptiest, strides.sizes() - 1) : 0;
    };
    Environment environment(plant, strides, 1, {});
    const Environment::View& view = environment.view();
    const SimulationResult simulated =
        simulate(plant, *environment.as_policy(agent), {.replications = 8, .orders = 20'000});
    if (simulated.doubt || plant.spec().horizon) continue;
    double cost = 0;
    double time = 0;
    while (time * total_order_rate(plant) < 100'000) {
      environment.step({agent(view.observations)});
      cost += view.costs[0];
      time += view.durations[0];
    }
    const Estimate expected = simulated.performance.cost;
    REQUIRE(std::abs(cost / time - expected.mean) <=
            3 * expected.half_width + 1e-3 * expected.mean);
  }
}

const MethodOptions brief_training{.effort = Effort::quick, .evaluations = 200};

TEST_CASE("a learner that has not beaten its rule decides by it, and says so", "[learning][long]") {
  const std::string name = GENERATE("td-pairwise", "learned");
  const Plant plant = bundled_plant("line-00");
  MethodOptions options = brief_training;
  options.steps = 1;
  const Outcome outcome = found(plant, name, options);
  REQUIRE_THAT(outcome.warnings.at(0), Contains("fell back on the rule"));
  const SharedPolicy opened = built_in().parse(outcome.policy->file_contents(), "it");
  const SharedPolicy teacher = dynamic_cast<const SavedActor&>(*opened).contents().teacher;
  const auto results = simulate(plant, {opened->on(plant).get(), teacher->on(plant).get()},
                                {.replications = 2, .orders = 5000});
  REQUIRE(results[0].replication_costs == results[1].replication_costs);
  REQUIRE_THAT(opened->describe().text, Contains("It decides by " + teacher->name()));
}

TEST_CASE("a saved training of many products goes on as an unbroken one", "[learning][long]") {
  const Plant plant = design_plant({.products = 32}, 1);
  const Outcome rule = found(plant, "textbook-base-stock", brief_training);
  const auto trained = [&](std::int64_t steps) {
    return built_in().find("learned").run(plant, {.effort = Effort::quick, .steps = steps},
                                          {&rule});
  };
  const SharedPolicy half = built_in().parse(trained(5000).policy->file_contents(), "it");
  REQUIRE((half->resume({.effort = Effort::quick, .steps = 10'000}).policy->file_contents() ==
           trained(10'000).policy->file_contents()));
}

TEST_CASE("both learners beat can-order on a line unlike the paper's", "[learning][long]") {
  const auto [name, plant_name] = GENERATE(table<std::string, std::string>(
      {{"td-pairwise", "line-08"}, {"learned", "line-10"}, {"td-pairwise", "periods-05-wide-30"}}));
  const Plant plant = bundled_plant(plant_name);
  const Outcome outcome = found(plant, name, {.effort = Effort::quick});
  const Outcome rule = found(plant, "can-order", {.effort = Effort::quick});
  REQUIRE(outcome.warnings.empty());
  const auto results =
      simulate(plant, {outcome.policy->on(plant).get(), rule.policy->on(plant).get()},
               {.replications = 8, .orders = 50'000});
  REQUIRE(results[0].performance.cost.mean < 0.96 * results[1].performance.cost.mean);
}

TEST_CASE("the learners learn backorders, a kept setup and changeover costs", "[learning][long]") {
  const Plant plant = bundled_plant("backorders");
  const double optimum = solve(plant, {.iteration = {.tolerance = 1e-3}}).table.bounds.cost();
  const auto gap = [&](const char* method, Effort effort, double budget = 1) {
    const Outcome outcome = found(plant, method, {.effort = effort, .budget = budget});
    return simulate(plant, *outcome.policy->on(plant), {.replications = 8}).performance.cost.mean /
               optimum -
           1;
  };
  CHECK(gap("learned", Effort::quick) < 0.04);
  // At quick effort its gap ranges from 1 to 5 % with the seed.
  CHECK(gap("td-pairwise", Effort::quick, 3) < 0.03);
  CHECK(gap("avi-pairwise", Effort::normal) < 0.08);
}

}  // namespace
}  // namespace selsp::test
