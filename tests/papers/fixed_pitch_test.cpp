#include "selsp/policy/fixed_pitch.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

// Cunha Neto, Ferreira Filho and Arruda. Shares are in per cent.

struct Instance {
  double pitch_minutes;
  std::vector<double> points;
  double total_cover;
  double setup_share;
  std::vector<double> service;
  std::pair<double, double> service_tolerance;
  std::vector<double> demand_served;
  double highest_cover;  ///< 4 or 3 % above the best that an independent search found.
};

const std::array<Instance, 3> instances{{
    {508,
     {13, 13, 24, 47, 3, 3, 2, 11, 11, 13},
     520,
     46.3,
     {94, 96, 96, 97, 91, 90, 91, 96, 95, 95},
     {-1, 6},
     {99.9, 99.8, 99.8, 99.5, 99.0, 99.7, 92.5, 98.6, 98.1, 99.9},
     1.04 * 501.3},
    {692,
     {26, 26, 49, 95, 6, 6, 2, 21, 21, 26},
     569,
     31.2,
     {89, 90, 90, 90, 86, 86, 82, 90, 89, 89},
     {-1, 5},
     {99.8, 99.5, 99.1, 98.1, 98.7, 99.7, 98.0, 96.2, 96.4, 99.7},
     1.03 * 573.0},
    {1834,
     {82, 83, 164, 327, 17, 17, 6, 71, 71, 81},
     1425,
     10.8,
     {91, 92, 92, 93, 90, 90, 86, 92, 92, 92},
     {-3, 3},
     {99.9, 99.7, 99.5, 98.9, 99.6, 99.9, 99.7, 98.3, 98.7, 99.8},
     1.03 * 1412.7},
}};

TEST_CASE("the published pitches have the published figures", "[papers][long]") {
  const int number = GENERATE(1, 2, 3);
  const Instance& instance = instances[number - 1];
  const Plant plant = bundled_plant("fixed-pitch-" + std::to_string(number));
  RuleSettings settings = fixed_pitch::settings_for(plant, instance.pitch_minutes / 480, 0);
  settings.values[fixed_pitch::reorder_point] = instance.points;
  REQUIRE(fixed_pitch::total_cover(plant, settings) == Approx(instance.total_cover).margin(0.5));

  const Performance result = simulate(plant, *fixed_pitch::rule().make_policy(plant, settings),
                                      {.replications = 16, .orders = 5e6 * number})
                                 .performance;
  CHECK(100 * result.machine.setup == Approx(instance.setup_share).margin(0.1));
  for (int n = 0; n < plant.size(); ++n) {
    CAPTURE(number, n);
    const double above = 100 * result.products[n].targeted(plant[n]).mean - instance.service[n];
    CHECK(above >= instance.service_tolerance.first);
    CHECK(above <= instance.service_tolerance.second);
    CHECK(100 * result.products[n].fill_rate.mean ==
          Approx(instance.demand_served[n]).margin(number == 1 && n == 6 ? 5 : 2));
  }
}

TEST_CASE("the search meets every product's target on fresh demand", "[papers][long]") {
  const int number = GENERATE(1, 2, 3);
  CAPTURE(number);
  const Plant plant = bundled_plant("fixed-pitch-" + std::to_string(number));
  const Outcome outcome = found(plant, "FSFP", {});
  CHECK(fixed_pitch::total_cover(plant, settings_of(&outcome)) <=
        instances[number - 1].highest_cover);
  const SimulationOptions scoring =
      scoring_options(plant, {.replications = 8}, StopReason::finished);
  CHECK(TargetVerdict::missed !=
        judge_targets(plant, simulate(plant, *outcome.policy->on(plant), scoring).performance));
}

}  // namespace
}  // namespace selsp::test
