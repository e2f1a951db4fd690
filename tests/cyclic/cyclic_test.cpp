#include <algorithm>
#include <cmath>

#include "selsp/core/statistics.hpp"
#include "selsp/cyclic/deterministic.hpp"
#include "selsp/cyclic/tour.hpp"
#include "selsp/plant/two_moment_fit.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

/// No overlap, enough made, and each product's runs evenly spaced.
void require_feasible(const Plant& plant, const CyclicSchedule& schedule) {
  const double rotation = schedule.period * std::ranges::max(schedule.multipliers);
  std::vector<double> made(plant.size());
  std::vector<double> last_start(plant.size(), -1);
  double free_at = 0;
  for (const auto& [n, setup_start, start, end, quantity] : schedule.runs) {
    REQUIRE(setup_start >= free_at - 1e-9);
    REQUIRE(start - setup_start >= plant[n].setup_time - 1e-9);
    REQUIRE(end - start == close_to(quantity * plant[n].unit_time));
    if (last_start[n] >= 0)
      REQUIRE(start - last_start[n] == close_to(schedule.multipliers[n] * schedule.period));
    last_start[n] = start;
    made[n] += quantity;
    free_at = end;
  }
  REQUIRE(free_at <= rotation + 1e-9);
  for (int n = 0; n < plant.size(); ++n)
    REQUIRE(made[n] == close_to(plant[n].demand_mean * rotation));
}

TEST_CASE("Bomberger's four problems have their published costs and periods", "[cyclic]") {
  const auto [number, cost, period] = GENERATE(table<int, double, double>(
      {{1, 4130.8, 31.7}, {2, 5723.7, 22.9}, {3, 6843.6, 26.3}, {4, 7697.1, 23.4}}));
  const Plant plant = bundled_plant("bomberger-" + std::to_string(number));
  const CyclicSolution solution = solve_cyclic(plant);
  REQUIRE(240 * solution.basic_period.cost == Approx(cost).margin(0.1));
  REQUIRE(solution.basic_period.period == Approx(period).margin(0.1));
  REQUIRE(solution.lower < solution.basic_period.cost);
  require_feasible(plant, solution.basic_period);
  require_feasible(plant, solution.common_cycle);
}

TEST_CASE("one product gets the economic production quantity", "[cyclic]") {
  const CyclicSolution solution = solve_cyclic(bundled_plant("tiny-one"));
  const double cost = std::sqrt(2 * 10 * 2 * 1 * (1 - 0.5));
  REQUIRE(solution.lower == close_to(cost));
  REQUIRE(solution.basic_period.cost == close_to(cost));
  REQUIRE(solution.common_cycle.runs[0].quantity ==
          close_to(std::sqrt(2 * 10 * 2 / (1 * (1 - 0.5)))));
}

TEST_CASE("random plants get feasible schedules above the bound, or a reason", "[cyclic]") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const Plant plant(
        PlantSpec{.products = with_each_product(random_plant(seed, 6), [](Product& p) {
                                p.setup_time += 0.01;
                              }).products()});
    if (plant.load() >= 1) {
      REQUIRE_THROWS_WITH(solve_cyclic(plant), Contains("the load is"));
      continue;
    }
    const CyclicSolution solution = solve_cyclic(plant);
    REQUIRE(solution.lower <= solution.basic_period.cost * (1 + 1e-9));
    require_feasible(plant, solution.basic_period);
  }
}

TEST_CASE("the cheapest tour is the best permutation, and a hidden one is found among many",
          "[cyclic]") {
  RandomStream random(StreamKey(1, Purpose::design));
  for (const int count : {3, 7, 30}) {
    PlantSpec spec;
    std::vector<int> order(count);
    for (int n = 0; n < count; ++n) {
      spec.products.push_back(
          {.name = std::to_string(n), .demand_mean = 1, .demand_variance = 1, .unit_time = 0.01});
      std::ranges::generate(spec.changeover_time.emplace_back(count),
                            [&] { return random.uniform(1, 9); });
      order[n] = n;
    }
    for (int n = 0; n < count && count == 30; ++n) spec.changeover_time[n][(n + 7) % count] = 0.5;
    const Plant plant(spec);
    const auto length = [&](const std::vector<int>& tour) {
      double sum = 0;
      for (int i = 0; i < count; ++i) sum += plant.setup_time(tour[i], tour[(i + 1) % count]);
      return sum;
    };
    const double found = length(cheapest_tour(plant, order, 1));
    double best = count == 30 ? 15 : length(order);
    while (count < 30 && std::next_permutation(order.begin(), order.end()))
      best = std::min(best, length(order));
    REQUIRE(found == close_to(best));
  }
}

TEST_CASE("a two-moment fit has its moments, and its excess agrees with sampling", "[cyclic]") {
  RandomStream random(StreamKey(1, Purpose::design));
  for (const double variance : {0.07, 1.3, 4.0, 15.0}) {
    const TwoMomentFit fit({2, variance});
    REQUIRE(fit.excess_over(0).mean == close_to(2));
    REQUIRE(fit.excess_over(0).variance == close_to(variance));
    const auto mean_of = [](const auto& draw) {
      std::vector<double> samples(20'000);
      std::ranges::generate(samples, draw);
      return consistent_with(estimate_mean(samples));
    };
    const Moments excess = fit.excess_over(2.2);
    REQUIRE(excess.mean == mean_of([&] { return std::max(0.0, fit.draw(random) - 2.2); }));
    REQUIRE(excess.variance == mean_of([&] {
              return std::pow(std::max(0.0, fit.draw(random) - 2.2) - excess.mean, 2);
            }));
    REQUIRE(fit.chance_above(2.2) == mean_of([&] { return fit.draw(random) > 2.2 ? 1.0 : 0.0; }));
    REQUIRE((4 + variance) / 4 == mean_of([&] { return fit.draw_remainder(random); }));
  }
}

}  // namespace
}  // namespace selsp::test
