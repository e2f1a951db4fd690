#include <numeric>

#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/learning/actor_critic.hpp"
#include "selsp/learning/avi.hpp"
#include "selsp/learning/expected_epochs.hpp"
#include "selsp/learning/piecewise_basis.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/can_order.hpp"
#include "selsp/tasks/evaluate.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"
#include "support/threads.hpp"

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

ActorCriticState start_from_textbook(const Plant& plant, std::int64_t steps) {
  return start_actor_critic(
      plant, can_order::from_base_stock(plant, base_stock::textbook_settings(plant)), steps, 1);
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
    const Plant plant = random_switched_plant(seed, true, 8, 40);
    const PiecewiseBasis basis(stated_limits(plant), 13, seed % 3 == 0 ? 0 : 6);
    AviSettings settings = paper_settings(plant.size());
    settings.sampled_costs = seed % 2 == 0;
    AviState fast = start_on(plant, std::make_shared<PiecewiseBasis>(basis), settings);
    AviState plain = start_on(plant, std::make_shared<Disguised>(basis), settings);
    train_avi(plant, plain, {.steps = 10'000});
    train_avi(plant, fast, {.steps = 3333});
    train_avi(plant, fast, {.steps = 10'000});
    REQUIRE((fast.function.weights == plain.function.weights));
    REQUIRE(fast.position == plain.position);
    REQUIRE(fast.curve.points.back().cost == plain.curve.points.back().cost);
  }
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

TEST_CASE("a network's gradient equals its finite differences", "[learning]") {
  const Network network({3, 17, 5, 2});
  constexpr int rows = 3;
  RandomStream random(StreamKey(1, Purpose::design));
  std::vector<float> weights(network.size());
  auto values = network.activations(rows);
  auto slopes = values;
  for (auto* numbers : {&weights, &values.front(), &slopes.back()}) {
    for (float& number : *numbers) number = static_cast<float>(random.uniform(-1, 1));
  }
  const auto loss = [&] {
    network.forward(weights, values, 0, rows);
    return std::inner_product(values.back().begin(), values.back().end(), slopes.back().begin(),
                              0.0);
  };
  const double base = loss();
  std::vector<float> gradient(network.size());
  network.backward(network.transposed(weights), values, slopes, rows, gradient);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] += 1e-3F;
    REQUIRE((loss() - base) / 1e-3 == close_to(gradient[i], 5e-3));
    weights[i] -= 1e-3F;
  }
}

TEST_CASE("the actor and critic train alike on any threads and in any pieces", "[learning]") {
  const Plant plant = bundled_plant("five-00");
  ActorCriticState whole = start_from_textbook(plant, 100'000);
  ActorCriticState pieces = whole;
  on_threads(1, [&] { train_actor_critic(plant, whole, {.steps = 30'000}); });
  on_threads(3, [&] {
    train_actor_critic(plant, pieces, {.steps = 15'000});
    train_actor_critic(plant, pieces, {.steps = 30'000});
  });
  REQUIRE(pieces.steps == 30'000);
  REQUIRE((whole.policy_weights == pieces.policy_weights));
  REQUIRE((whole.critic.weights == pieces.critic.weights));
}

TEST_CASE("far below the stocks that it was trained on, the learned policy follows its teacher",
          "[learning]") {
  const Plant plant = bundled_plant("five-00");
  ActorCriticState state = start_from_textbook(plant, 100'000);
  std::ranges::fill(state.policy_weights, 0.0F);  // all scores tie, so the actor always idles
  for (PathPosition& path : state.paths) path.stock = {60, 60, 60, 60, 60};
  const auto policy = learned_policy(plant, state);
  REQUIRE(policy->decide({no_product, std::vector<double>(5, 61)}).product == no_product);
  REQUIRE(policy->decide({no_product, std::vector<double>(5, 0)}).product == 2);
}

TEST_CASE("both learners learn backorders, a kept setup and changeover costs", "[learning][long]") {
  const Plant plant = bundled_plant("backorders");
  const double optimum = solve(plant, {.iteration = {.tolerance = 1e-3}}).table.bounds.cost();
  const auto gap = [&](const char* method, Effort effort) {
    const Outcome outcome = found(plant, method, {.effort = effort});
    return simulate(plant, *outcome.policy->on(plant), {.replications = 8}).performance.cost.mean /
               optimum -
           1;
  };
  CHECK(gap("learned", Effort::quick) < 0.08);
  CHECK(gap("avi-pairwise", Effort::normal) < 0.08);
}

TEST_CASE("the actor gets from a poor teacher to near the optimum", "[learning][long]") {
  const Plant plant = bundled_plant("tiny-sequence");
  ActorCriticState state = start_from_textbook(plant, 6'000'000);
  train_actor_critic(plant, state, {.steps = state.planned_steps});
  REQUIRE(exact_gap(plant, *can_order::rule().make_policy(plant, state.teacher)) > 0.1);
  REQUIRE(exact_gap(plant, *learned_policy(plant, state)) < 0.02);
}

}  // namespace
}  // namespace selsp::test
