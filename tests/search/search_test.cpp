#include <atomic>
#include <cmath>

#include "selsp/exact/evaluate.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/fixed_cycle.hpp"
#include "selsp/search/cma_es.hpp"
#include "selsp/search/tune.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"
#include "support/threads.hpp"

namespace selsp::test {
namespace {

using Point = std::vector<double>;

/// Until a cost below 1e-10, or 100,000 evaluations.
int evaluations_to_solve(double (*cost)(const Point&), const CmaOptions& options) {
  CmaEs strategy(options, StreamKey(1, Purpose::sampling));
  std::vector<double> costs(strategy.population(), 1);
  int evaluations = 0;
  for (; std::ranges::min(costs) > 1e-10 && evaluations < 100'000;
       evaluations += strategy.population()) {
    for (int i = 0; i < strategy.population(); ++i) costs[i] = cost(strategy.ask(i));
    strategy.tell(costs);
  }
  return evaluations;
}

template <int Condition>
double ellipsoid(const Point& x) {
  double sum = 0;
  for (int i = 0; i < 10; ++i) sum += std::pow(Condition, i / 9.0) * (x[i] - 1) * (x[i] - 1);
  return sum;
}

double rosenbrock(const Point& x) {
  double sum = 0;
  for (int i = 0; i < 9; ++i)
    sum += 100 * std::pow(x[i] * x[i] - x[i + 1], 2) + std::pow(x[i] - 1, 2);
  return sum;
}

TEST_CASE("CMA-ES needs the usual numbers of evaluations in ten dimensions", "[search]") {
  // The standard algorithm takes about 1,700, 6,000 and 6,500.
  CmaOptions options{.start = Point(10), .step = 0.5};
  CHECK(evaluations_to_solve(ellipsoid<1>, options) < 2200);
  CHECK(evaluations_to_solve(ellipsoid<1'000'000>, options) < 7500);
  CHECK(evaluations_to_solve(rosenbrock, options) < 9000);
  options.full_covariance_limit = 0;
  CHECK(evaluations_to_solve(ellipsoid<1'000'000>, options) < 4000);
}

TEST_CASE("a floor under the steps gets a search off a plateau", "[search]") {
  const auto rounded = [](const Point& x) {
    return std::pow(std::round(x[0]) - 3, 2) + 1e-3 * x[1] * x[1];
  };
  CmaOptions options{.start = {0, 1}, .step = 0.01, .least_steps = {0.35, 0}};
  REQUIRE(evaluations_to_solve(rounded, options) < 3000);
}

TEST_CASE("tuning finds the optimum where the rule contains it", "[search]") {
  const Plant plant = bundled_plant("tiny-one");
  const Rule& rule = base_stock::rule();
  const TuningResult tuned =
      tune(plant, rule, {{.values = {{1}, {16}}}}, {.evaluations = 800, .orders = 10'000});
  REQUIRE(evaluate_exactly(plant, *rule.make_policy(plant, tuned.settings)).bounds.cost() ==
          close_to(reference_cost("tiny-costs.csv", "tiny-one", 1), 1e-3));
}

TEST_CASE("tuning drops a product whose setup costs more than its sales", "[search]") {
  PlantSpec spec = bundled_plant("tiny-two").spec();
  spec.products[1].setup_cost = 5000;
  const Plant plant(spec);
  const TuningOptions options{.evaluations = 200, .orders = 4000};
  REQUIRE(tune(plant, base_stock::rule(), {base_stock::textbook_settings(plant)}, options)
              .settings.values[1][1] == 0);
  REQUIRE(tune(plant, fixed_cycle::rule(), {fixed_cycle::common_cycle_settings(plant)}, options)
              .settings.sequence == std::vector{0});
}

TEST_CASE("tuning is the same on any number of threads, and a stop keeps the best so far",
          "[search]") {
  const Plant plant = bundled_plant("five-00");
  const RuleSettings start = fixed_cycle::common_cycle_settings(plant);
  TuningOptions options{.evaluations = 320, .orders = 4000};
  std::vector<RuleSettings> found;
  for (const int threads : {1, 3}) {
    on_threads(threads, [&] {
      found.push_back(tune(plant, fixed_cycle::rule(), {start}, options).settings);
    });
  }
  REQUIRE(found[0] == found[1]);
  REQUIRE(found[0] != start);

  options.progress = [](const Progress& progress) { return progress.fraction < 0.75; };
  const TuningResult stopped = tune(plant, fixed_cycle::rule(), {start}, options);
  REQUIRE(stopped.stop_reason == StopReason::interrupted);
  REQUIRE(stopped.settings != start);
}

TEST_CASE("a search hears a stop while it scores its start", "[search]") {
  const Plant plant = bundled_plant("five-00");
  const RuleSettings start = fixed_cycle::common_cycle_settings(plant);
  std::atomic<int> reports = 0;
  const TuningResult stopped =
      tune(plant, fixed_cycle::rule(), {start},
           {.evaluations = 320, .orders = 4000, .progress = [&](const Progress&) {
              return ++reports < 2;
            }});
  REQUIRE(stopped.stop_reason == StopReason::interrupted);
  REQUIRE(stopped.curve.empty());
  REQUIRE(stopped.settings == start);
}

}  // namespace
}  // namespace selsp::test
