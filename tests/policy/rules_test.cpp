#include <cmath>

#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/cyclic/sequence.hpp"
#include "selsp/policy/adaptive.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/can_order.hpp"
#include "selsp/policy/fixed_cycle.hpp"
#include "selsp/policy/preemptive_cycle.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

constexpr int idle = no_product;

int next_product(Policy& policy, int setup, const std::vector<double>& stock) {
  return policy.decide({setup, stock}).product;
}

double short_run_cost(const Plant& plant, const Rule& rule, const RuleSettings& settings) {
  return simulate(plant, *rule.make_policy(plant, settings), {.replications = 2, .orders = 2000})
      .performance.cost.mean;
}

TEST_CASE("frequencies give the paper's sequence", "[policy]") {
  REQUIRE(evenly_spaced_sequence({2, 4, 1, 4, 2}) ==
          std::vector{1, 3, 0, 1, 3, 4, 2, 1, 3, 0, 1, 3, 4});
  REQUIRE(evenly_spaced_sequence({9, 1, 1}) == std::vector{0, 1, 0, 2});
  REQUIRE(evenly_spaced_sequence({3}) == std::vector{0});
}

TEST_CASE("the textbook levels follow their equations", "[policy]") {
  // By hand: T = sqrt(2 * 10 / (2 * 0.5)) = 4.472, k = 0.905, safety stock 2.707.
  const Plant plant = bundled_plant("tiny-one");
  REQUIRE(common_cycle_time(plant) == close_to(std::sqrt(20)));
  REQUIRE(fixed_cycle::common_cycle_settings(plant).values[0][0] == 11);
  REQUIRE(base_stock::textbook_settings(plant).values ==
          std::vector<std::vector<double>>{{4}, {8}});
}

TEST_CASE("can-order interrupts optional work only", "[policy]") {
  const Plant plant = bundled_plant("tiny-three");
  const auto policy = can_order::rule().make_policy(
      plant, {.values = {{1, 1, 1}, {3, 3, 3}, {4, 4, 4}, {6, 6, 6}}});
  REQUIRE(next_product(*policy, 0, {2, 0, 6}) == 0);
  REQUIRE(next_product(*policy, 0, {3, 1, 6}) == 1);
  REQUIRE(next_product(*policy, 0, {5, 2, 6}) == 0);
  REQUIRE(next_product(*policy, 0, {6, 4, 2}) == 1);  // run-out times 2.27 and 3.2
  REQUIRE(next_product(*policy, 0, {6, 5, 5}) == idle);
}

TEST_CASE("a fixed cycle skips full products and idles only when all are full", "[policy]") {
  const Plant plant = bundled_plant("tiny-three");
  const auto policy =
      fixed_cycle::rule().make_policy(plant, {.values = {{5, 5, 5}}, .sequence = {0, 1, 0, 2}});
  REQUIRE(next_product(*policy, idle, {0, 0, 0}) == 0);
  REQUIRE(next_product(*policy, 0, {5, 4, 0}) == 1);
  REQUIRE(next_product(*policy, 1, {5, 5, 0}) == 2);
  REQUIRE(next_product(*policy, 2, {5, 5, 5}) == idle);
}

TEST_CASE("a cycle without a sequence follows the cheapest tour", "[policy]") {
  const Plant plant = reversed(bundled_plant("tiny-sequence"));  // its tour is A, B, C
  const auto policy = fixed_cycle::rule().make_policy(plant, {.values = {{5, 5, 5}}});
  REQUIRE(plant[next_product(*policy, plant.index_of("C"), {5, 0, 0})].name == "A");
  REQUIRE_THROWS_WITH(
      fixed_cycle::rule().make_policy(plant, {.values = {{5, 5, 5}}, .sequence = {0, 1}}),
      Contains("'A' is not in the sequence"));
}

TEST_CASE("a preemption changes the cycle for good", "[policy]") {
  const Plant plant = bundled_plant("tiny-three");
  const auto policy = preemptive_cycle::rule().make_policy(
      plant, {.values = {{0, 0, 0}, {3, 3, 3}, {5, 5, 5}}, .sequence = {0, 1, 2}});
  REQUIRE(next_product(*policy, 0, {4, 2, 0}) == 0);
  REQUIRE(next_product(*policy, 0, {5, 2, 0}) == 2);
  REQUIRE(next_product(*policy, 2, {2, 2, 5}) == 1);
  REQUIRE(next_product(*policy, 1, {2, 5, 2}) == 0);
  REQUIRE(next_product(*policy, 0, {5, 2, 2}) == 2);
  REQUIRE(next_product(*policy, 2, {4, 4, 5}) == idle);
}

TEST_CASE("pressure from another product ends an adaptive run sooner", "[policy]") {
  const Plant plant = bundled_plant("tiny-two");
  RuleSettings settings =
      adaptive::from_can_order(plant, {.values = {{-1, -1}, {1, 1}, {5, 5}, {12, 12}}});
  settings.values[adaptive::level_per_pressure] = {8, 8};
  const auto policy = adaptive::rule().make_policy(plant, settings);
  // The range is 3, so B at 3 cuts A's level to 12 - 8 / e = 9.06, and B at 0 to 4.
  REQUIRE(next_product(*policy, 0, {9, 3}) == 0);
  REQUIRE(next_product(*policy, 0, {10, 3}) == 1);
  REQUIRE(next_product(*policy, 0, {3, 0}) == 0);
  REQUIRE(next_product(*policy, 0, {4, 0}) == 1);
}

TEST_CASE("an urgent adaptive lot is cut by its share", "[policy]") {
  PlantSpec spec = bundled_plant("tiny-two").spec();
  spec.delivery = Delivery::lot;
  const Plant plant(spec);
  RuleSettings settings =
      adaptive::from_can_order(plant, {.values = {{2, 2}, {6, 6}, {5, 5}, {12, 12}}});
  const auto lot_level = [&](double cut, double stock) {
    settings.values[adaptive::urgent_lot_cut] = {cut, cut};
    const std::vector<double> stocks{stock, 12};
    return adaptive::rule()
        .make_policy(plant, settings)
        ->decide({.stock = stocks, .lot_closed = true})
        .up_to;
  };
  REQUIRE(lot_level(1, 2) == 6);
  REQUIRE(lot_level(0.5, 2) == 9);
  REQUIRE(lot_level(0, 2) == 12);
  REQUIRE(lot_level(1, 3) == 12);
}

TEST_CASE("each richer rule contains the simpler one exactly", "[policy]") {
  for (std::uint64_t seed = 0; seed < 160; ++seed) {
    CAPTURE(seed);
    const Plant plant =
        seed < 40 ? random_plant(seed, 5, 60) : random_switched_plant(seed, false, 5, 60);
    const auto same = [&](const Rule& rich, const RuleSettings& lifted, const Rule& simple,
                          const RuleSettings& settings) {
      REQUIRE(short_run_cost(plant, rich, lifted) ==
              close_to(short_run_cost(plant, simple, settings)));
    };
    const auto levels =
        random_settings(plant, base_stock::rule(), base_stock::textbook_settings(plant), seed);
    same(can_order::rule(), can_order::from_base_stock(plant, levels), base_stock::rule(), levels);
    const auto can =
        random_settings(plant, can_order::rule(), can_order::from_base_stock(plant, levels), seed);
    same(adaptive::rule(), adaptive::from_can_order(plant, can), can_order::rule(), can);

    const auto cycle = random_settings(plant, fixed_cycle::rule(),
                                       fixed_cycle::common_cycle_settings(plant), seed);
    // A point lies a grain below its level, which is as good as at it only in whole units.
    if (plant.whole_units()) {
      same(preemptive_cycle::rule(), preemptive_cycle::from_fixed_cycle(plant, cycle),
           fixed_cycle::rule(), cycle);
    }
    const auto preemptive = random_settings(plant, preemptive_cycle::rule(),
                                            preemptive_cycle::from_fixed_cycle(plant, cycle), seed);
    same(adaptive::rule(), adaptive::from_preemptive_cycle(plant, preemptive),
         preemptive_cycle::rule(), preemptive);
  }
}

}  // namespace
}  // namespace selsp::test
