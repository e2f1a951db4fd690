#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "selsp/plant/demand.hpp"
#include "selsp/plant/design.hpp"
#include "selsp/plant/switches.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

/// By the definition: a Poisson number of orders, and a negative binomial sum of their sizes.
double plain_probability(double orders, double chance, int units) {
  if (units == 0) return std::exp(-orders);
  double sum = 0;
  for (int k = 1; k <= units; ++k) {
    sum +=
        std::exp(-orders + k * std::log(orders * chance) - std::lgamma(k + 1) + std::lgamma(units) -
                 std::lgamma(k) - std::lgamma(units - k + 1) + (units - k) * std::log(1 - chance));
  }
  return sum;
}

TEST_CASE("compound Poisson probabilities follow the definition, also for 800 orders", "[plant]") {
  const CompoundPoisson demand({.demand_mean = 2, .demand_variance = 6});
  REQUIRE(demand.single_unit_chance == 0.5);
  REQUIRE(demand.order_rate == 1);
  for (const double duration : {0.01, 3.0, 800.0}) {
    const std::vector<double> chances = demand.probabilities(duration, 2500);
    REQUIRE(std::accumulate(chances.begin(), chances.end(), 0.0) == close_to(1, 1e-12));
    for (const int units : {0, 1, 7, 1600}) {
      REQUIRE(chances[units] ==
              Approx(plain_probability(duration, 0.5, units)).epsilon(1e-9).margin(1e-290));
    }
  }
}

TEST_CASE("a plant is valid once constructed", "[plant]") {
  const Plant plant = bundled_plant("tiny-sequence");
  REQUIRE(plant.setup_time(0, 2) == 1.5);
  REQUIRE(plant.setup_time(no_product, 2) == 0.8);
  REQUIRE(same_problem(plant, reversed(plant)));
  REQUIRE_FALSE(same_problem(plant, bundled_plant("tiny-three")));
  REQUIRE_THROWS_WITH(with_each_product(plant, [](Product& p) { p.holding_cost = NAN; }),
                      Contains("finite"));
  REQUIRE_THROWS_WITH(with_each_product(plant, [](Product& p) { p.demand_mean = 0; }),
                      Contains("no product has demand"));
  REQUIRE_THROWS_WITH(with_each_product(plant, [](Product& p) { p.initial_stock = 7; }),
                      Contains("above the stock limit"));
}

TEST_CASE("the first 121 Faure points fill every pair of axes evenly", "[plant]") {
  for (int first = 0; first < 10; ++first) {
    for (int second = 0; second < first; ++second) {
      std::set<std::pair<int, int>> boxes;
      for (int i = 0; i < 121; ++i) {
        const auto point = faure_point(i);
        boxes.emplace(11 * point[first] + 1e-9, 11 * point[second] + 1e-9);
      }
      REQUIRE(boxes.size() == 121);
    }
  }
}

TEST_CASE("descriptive sampling gives the paper's example", "[plant]") {
  const Plant plant = design_plant({.load = {0.5, 0.5}, .diversity = {0.2, 0.2}}, 5);
  std::vector<double> loads;
  for (const Product& product : plant.products())
    loads.push_back(3 * product.demand_mean * product.unit_time);
  std::ranges::sort(loads);
  REQUIRE_THAT(loads, Catch::Matchers::Approx(std::vector{0.378, 0.5, 0.622}).margin(5e-4));
}

}  // namespace
}  // namespace selsp::test
