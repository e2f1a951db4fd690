#include "selsp/learning/avi.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "selsp/learning/expected_epochs.hpp"
#include "selsp/learning/greedy_policy.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/plant/design.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/report/html.hpp"
#include "selsp/simulation/line.hpp"
#include "selsp/tasks/evaluate.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

/// Hides a basis's type, which makes the trainer sum it plainly.
class Disguised final : public Basis {
 public:
  explicit Disguised(PiecewiseBasis inner) : inner_(std::move(inner)) {}
  [[nodiscard]] std::size_t size() const override { return inner_.size(); }
  void evaluate(std::span<const double> stock, std::vector<Feature>& features) const override {
    inner_.evaluate(stock, features);
  }

 private:
  PiecewiseBasis inner_;
};

AviState start_on(const Plant& plant, std::shared_ptr<const Basis> basis,
                  const AviSettings& settings) {
  return start_avi(plant, ValueFunction::zero(std::move(basis), stated_limits(plant)), settings);
}

double exact_gap(const Plant& plant, const Policy& policy) {
  return evaluate_exactly(plant, policy, {.details = false}).bounds.cost() /
             reference_cost("tiny-costs.csv", plant.spec().name, 1) -
         1;
}

TEST_CASE("the piecewise basis has the paper's size and bins", "[learning]") {
  const PiecewiseBasis basis({{25, 25, 9}}, 20, 5);
  REQUIRE(basis.size() == 20 * 3 + 5 * 5 * 3);
  std::vector<Basis::Feature> features;
  basis.evaluate(std::vector<double>{13, 25, 0}, features);
  std::vector<std::size_t> indices;
  std::ranges::transform(features, std::back_inserter(indices), &Basis::Feature::index);
  REQUIRE(indices ==
          std::vector<std::size_t>{10, 20 + 19, 40, 60 + 2 * 5 + 4, 85 + 2 * 5, 110 + 4 * 5});
  REQUIRE(paper_steps(5) == 200'000'000);
  REQUIRE(paper_settings(10).first_step_size == 0.02);
  REQUIRE(paper_settings(10).step_size_decay == 5e6);
}

TEST_CASE("the fast sums train exactly the weights that plain sums do", "[learning]") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Plant plant = random_switched_plant(seed, true, seed % 4 == 2 ? 15 : 8, 40);
    const PiecewiseBasis basis(stated_limits(plant), 13, seed % 3 == 0 ? 0 : 6);
    AviSettings settings = paper_settings(plant.size());
    settings.sampled_costs = seed % 2 == 0;
    settings.steps_between_restarts = seed % 5 == 0 ? 0 : 700;
    settings.steps_between_checks = seed % 4 == 1 ? 4000 : 0;
    AviState fast = start_on(plant, std::make_shared<PiecewiseBasis>(basis), settings);
    AviState plain = start_on(plant, std::make_shared<Disguised>(basis), settings);
    train_avi(plant, plain, {.steps = 10'000});
    train_avi(plant, fast, {.steps = 3333});
    train_avi(plant, fast, {.steps = 10'000});
    REQUIRE((fast.function.weights == plain.function.weights));
    REQUIRE(fast.position == plain.position);
    REQUIRE(fast.kept.cost == plain.kept.cost);
    REQUIRE(fast.latest_cost == plain.latest_cost);
    REQUIRE(fast.curve.points.back().cost == plain.curve.points.back().cost);
  }
}

TEST_CASE("the fast sums serve more products than a word has bits", "[learning]") {
  const Plant plant = design_plant({.products = 70, .max_stock = 12}, 305);
  const PiecewiseBasis basis(stated_limits(plant), 5, 2);
  const AviSettings settings = paper_settings(plant.size());
  AviState fast = start_on(plant, std::make_shared<PiecewiseBasis>(basis), settings);
  AviState plain = start_on(plant, std::make_shared<Disguised>(basis), settings);
  fast.position = plain.position =
      first_position(plant, std::vector(70, 6.0), stated_limits(plant));
  for (AviState* state : {&fast, &plain}) train_avi(plant, *state, {.steps = 200});
  REQUIRE((fast.function.weights == plain.function.weights));
}

TEST_CASE("the greedy policy's running sums choose as plain ones do, at any stocks", "[learning]") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    RandomStream random(StreamKey(seed, Purpose::design));
    const Plant plant = random_switched_plant(seed, true, 15, 40);
    const PiecewiseBasis basis(stated_limits(plant), 13, seed % 3 == 0 ? 0 : 6);
    ValueFunction function =
        ValueFunction::zero(std::make_shared<PiecewiseBasis>(basis), basis.limits());
    for (double& weight : function.weights) weight = random.below(4);  // with many ties
    const auto fast = greedy_policy(std::make_shared<ValueFunction>(function), plant);
    function.basis = std::make_shared<Disguised>(basis);
    const auto plain = greedy_policy(std::make_shared<ValueFunction>(function), plant);
    std::vector<double> stock(plant.size());
    for (int trial = 0; trial < 200; ++trial) {
      for (int moves = random.below(4); moves > 0; --moves)
        stock[random.below(plant.size())] = (random.below(120) - 20) / 2.0;
      const Situation situation{random.below(plant.size() + 1) - 1, stock};
      REQUIRE(fast->decide(situation).product == plain->decide(situation).product);
    }
  }
}

TEST_CASE("the greedy policy's lasting orders do what its single epochs do", "[learning]") {
  int shortened = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Plant plant = random_switched_plant(seed, true, 4, 60);
    const PiecewiseBasis basis(stated_limits(plant), 7, seed % 3 == 0 ? 0 : 3);
    AviState state =
        start_on(plant, std::make_shared<PiecewiseBasis>(basis), paper_settings(plant.size()));
    train_avi(plant, state, {.steps = 20'000});
    const auto followed = [&](ValueFunction function) {
      const auto policy =
          greedy_policy(std::make_shared<ValueFunction>(std::move(function)), plant);
      const DemandSource source(plant);
      Line line(plant, std::vector<double>(plant.size()));
      DemandTape tape;
      for (int number = 0; number < 5; ++number) {
        source.draw(StreamKey(seed, Purpose::scoring).child(number), source.tape_duration() / 10,
                    tape);
        line.run(tape, *policy);
      }
      return line;
    };
    const Line lasting = followed(state.function);
    state.function.basis = std::make_shared<Disguised>(basis);
    const Line plain = followed(state.function);
    REQUIRE(lasting.stock() == plain.stock());
    for (int n = 0; n < plant.size(); ++n) {
      const Tally::PerProduct& expected = plain.tally().products[n];
      const Tally::PerProduct& found = lasting.tally().products[n];
      REQUIRE(found.runs == expected.runs);
      REQUIRE(found.made == expected.made);
      REQUIRE(found.short_units == expected.short_units);
      REQUIRE(std::abs(found.stock_time - expected.stock_time) < 1e-6 * plain.tally().time);
    }
    shortened += lasting.decisions() < 0.7 * plain.decisions() ? 1 : 0;
  }
  REQUIRE(shortened >= 10);
}

TEST_CASE("the training path costs what the model says", "[learning]") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    CAPTURE(seed);
    const Plant plant = with_each_product(random_switched_plant(seed, true, 2, 6),
                                          [](Product& p) { p.initial_stock = 0; });
    const auto policy = base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant));
    TrainingPath path(plant, stated_limits(plant), StreamKey(seed, Purpose::training), 0,
                      first_position(plant, plant.initial_stocks(), stated_limits(plant)));
    double cost = 0;
    double time = 0;
    for (int step = 0; step < 400'000; ++step) {
      const auto epoch =
          path.step(policy->decide({path.setup(), path.stock()}).product, [](int, double) {});
      cost += epoch.cost;
      time += epoch.duration;
    }
    REQUIRE(cost / time ==
            close_to(evaluate_exactly(plant, *policy, {.details = false}).bounds.cost(), 0.03));
  }
}

TEST_CASE("an epoch's expected cost is the explicit model's", "[learning]") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Plant plant = random_switched_plant(seed, true, 3, 6);
    const MarkovModel model(plant, {stated_limits(plant).caps, backlog_limits(plant, 0)});
    const StockGrid& grid = model.grid();
    const ExpectedEpochs expected(plant, grid.limits(), 0);
    std::vector<double> stock(plant.size());
    for (std::size_t state = 0; state < grid.states(); state += grid.states() / 40 + 1) {
      for (int n = 0; n < plant.size(); ++n) stock[n] = grid.stock_of(state, n);
      for (int action = no_product; action < plant.size(); ++action) {
        const auto transition = model.transition(state, action);
        if (transition)
          REQUIRE(expected.of(grid.setup_of(state), action, stock).cost ==
                  close_to(transition->cost));
      }
    }
  }
}

TEST_CASE("value iteration learns a good policy", "[learning][long]") {
  const Plant plant = bundled_plant("tiny-two");
  const auto state = std::make_shared<AviState>(
      start_on(plant, std::make_shared<PiecewiseBasis>(stated_limits(plant), 20, 20),
               {.step_size_decay = 2e5}));
  train_avi(plant, *state, {.steps = 20'000'000});
  REQUIRE(exact_gap(plant, *greedy_policy({state, &state->function}, plant)) < 0.06);
}

TEST_CASE("the step-size rule can be swapped, and divergence is an error", "[learning]") {
  const Plant plant = bundled_plant("tiny-three");
  AviState state =
      start_on(plant, std::make_shared<PiecewiseBasis>(stated_limits(plant), 4, 4), {});
  train_avi(plant, state, {.steps = 100, .step_size = [](std::int64_t) { return 0.0; }});
  REQUIRE(std::ranges::count(state.function.weights, 0.0) == std::ssize(state.function.weights));
  REQUIRE_THROWS_WITH(
      train_avi(plant, state, {.steps = 100'000, .step_size = [](std::int64_t) { return 50.0; }}),
      Contains("diverged"));
}

TEST_CASE("the result is the best policy of the checks, which later steps cannot spoil",
          "[learning]") {
  const Plant plant = bundled_plant("tiny-two");
  AviState state = start_on(
      plant, std::make_shared<PiecewiseBasis>(stated_limits(plant), 20, 20),
      {.step_size_decay = 2e5, .steps_between_restarts = 3000, .steps_between_checks = 500'000});
  train_avi(plant, state, {.steps = 4'000'000});
  const std::vector<double> best = state.best_weights();
  for (std::size_t i = 0; i < state.function.basis->size(); ++i)
    state.function.weights[i] -= 1000;  // of idling, which so becomes a trap
  train_avi(plant, state, {.steps = 4'000'001});
  REQUIRE(state.latest_cost > 3 * state.kept.cost);
  REQUIRE((state.best_weights() == best));
}

TEST_CASE("the design points whose frozen policies had traps end near the optimum",
          "[learning][long]") {
  const int point = GENERATE(2, 220, 241);
  const Plant plant = design_plant(tractable_design(), point);
  const Outcome outcome =
      found(plant, "avi-pairwise", {.budget = 0.28, .own_settings = {{of_paper_design, true}}});
  const double optimum = solve(plant, {.iteration = {.tolerance = 1e-3}}).table.bounds.cost();
  const SimulationResult score = simulate(plant, *outcome.policy->on(plant), {.replications = 8});
  REQUIRE(score.performance.cost.mean < 1.15 * optimum);
}

TEST_CASE("value iteration does as well in minutes as in days", "[learning][long]") {
  const auto [file, per_day] =
      GENERATE(table<std::string, double>({{"in-days", 1}, {"in-minutes", 1440}}));
  const Plant plant = load_plant(SELSP_SOURCE_DIR "/tests/data/answers/" + file + ".toml");
  const Outcome outcome = found(plant, "avi-pairwise", {.budget = 0.2});
  REQUIRE(outcome.warnings.empty());
  REQUIRE(
      per_day *
          evaluate_exactly(plant, *outcome.policy->on(plant), {.details = false}).bounds.cost() <
      16.6);
}

TEST_CASE("a training far above a simple rule says so, with the likely cause", "[learning]") {
  const auto warning = [](const Plant& plant, MethodOptions options) {
    options.effort = Effort::quick;
    options.evaluations = 64;
    return found(plant, "avi-pairwise", options).warnings.at(0);
  };
  CHECK_THAT(warning(bundled_plant("line-00"), {}), Contains("unit by unit"));
  CHECK_THAT(warning(bundled_plant("three-00"), {.steps = 100}), Contains("has taken 100 steps"));
  CHECK_THAT(warning(load_plant(SELSP_SOURCE_DIR "/tests/data/answers/in-minutes.toml"),
                     {.own_settings = {{"as_published", true}}}),
             Contains("discount rate"));
}

TEST_CASE("a default comparison leaves value iteration out where it cannot compete", "[learning]") {
  const auto reason = [](const std::string& plant, Effort effort) {
    return built_in().find("avi-pairwise").reason_to_skip(bundled_plant(plant), {.effort = effort});
  };
  for (const char* plant : {"three-00", "three-03", "three-06", "tiny-two"})
    CHECK(reason(plant, Effort::normal).empty());
  CHECK_THAT(reason("line-00", Effort::normal), Contains("unit by unit"));
  CHECK_THAT(reason("ten-00", Effort::normal), Contains("cannot compete"));
  CHECK(reason("ten-00", Effort::paper).empty());
}

}  // namespace
}  // namespace selsp::test
