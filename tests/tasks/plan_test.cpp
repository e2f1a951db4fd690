#include <cmath>

#include "selsp/bound/bound.hpp"
#include "selsp/core/calendar.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/simulation/simulate.hpp"
#include "selsp/tasks/next.hpp"
#include "selsp/tasks/plan.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

/// 100 a day, on a machine that makes 400 in each of its five days of eight hours.
PlantSpec paint_line(DemandLaw law, double variance) {
  return {.time_unit = "day",
          .products = {{.name = "A",
                        .demand_mean = 100,
                        .demand_variance = variance,
                        .unit_time = 1.0 / 400,
                        .setup_time = 0.25,
                        .setup_cost = 35,
                        .holding_cost = 0.02,
                        .lost_sale_cost = 6}},
          .demand = law,
          .days_per_week = 5,
          .hours_per_day = 8};
}

SavedRule reordering_at(double point, double level) {
  return {built_in().find("base-stock").rule, {{"A"}, {.values = {{point}, {level}}}}};
}

TEST_CASE("a plan keeps to the clock, the working week and the lot rule", "[tasks]") {
  PlantSpec spec = paint_line(DemandLaw::normal, 0);
  spec.products[0].min_lot = 500;
  spec.products[0].lot_multiple = 48;
  const Plant plant(spec);
  // From Wednesday: due on Friday morning, and 300 of the 528 are made by that evening.
  const Plan plan =
      make_plan(plant, reordering_at(300, 400),
                {.stock = {450}, .days = 4, .start = plan_start("2025-03-05", "07:30")});
  REQUIRE(plan.outlook.runs.size() == 1);
  const WorkLog::Run& run = plan.outlook.runs[0];
  CHECK(run.quantity == 528);
  CHECK(plan.clock.at(run.spells.front().start, false).iso() == "2025-03-07 07:30");
  CHECK(plan.clock.at(run.spells.at(1).end, true).iso() == "2025-03-07 15:30");
  CHECK(plan.clock.at(run.spells.back().end, true).iso() == "2025-03-10 12:04");
  CHECK(plan.risks[0].following.mean == 0);

  const Plan weekend =
      make_plan(plant, reordering_at(300, 400),
                {.stock = {150}, .days = 3, .start = plan_start("2025-03-07 15:00", "")});
  CHECK(weekend.clock.at(weekend.outlook.runs.at(0).spells[0].start, false).iso() ==
        "2025-03-10 06:00");
  CHECK(weekend.risks[0].keeping.mean == 1);
  CHECK_THAT(weekend.warnings.at(0), Contains("50 of 'A'"));
}

TEST_CASE("the risk before a run is the chance of more demand than stock", "[tasks]") {
  PlantSpec spec = paint_line(DemandLaw::compound_poisson, 100);
  spec.delivery = Delivery::lot;
  const Plan plan = make_plan(Plant(spec), reordering_at(200, 400),
                              {.stock = {100}, .days = 2, .start = plan_start("2025-03-03", "")});
  double at_most_100 = 0;  // of Poisson demand over the lot's one day
  for (int units = 0; units <= 100; ++units)
    at_most_100 += std::exp(units * std::log(100.0) - 100 - std::lgamma(units + 1));
  CHECK(1 - at_most_100 == consistent_with(plan.risks[0].following));
  CHECK(1 - at_most_100 == consistent_with(plan.risks[0].keeping));
  CHECK(plan.risks[0].keeping.half_width < 0.03);
}

TEST_CASE("advice is in quantities that can be made, with the run's length", "[tasks]") {
  PlantSpec spec = paint_line(DemandLaw::lognormal, 900);
  const Advice advice = advise(Plant(spec), reordering_at(300, 1000), {169.60055}, no_product);
  CHECK(advice.quantity == 831);
  CHECK(advice.setup_time + advice.making_time == Approx(0.25 + 831.0 / 400));
  spec.products[0].max_stock = 1000;
  spec.products[0].lot_multiple = 300;
  CHECK(advise(Plant(spec), reordering_at(900, 1000), {200}, no_product).quantity == 600);
  CHECK(advise(Plant(spec), reordering_at(900, 1000), {800}, no_product).product == no_product);
}

TEST_CASE("on the shop floor the exact solver declines, and the bound still holds",
          "[tasks][long]") {
  for (std::uint64_t seed = 0; seed < 9; ++seed) {
    CAPTURE(seed);
    const Plant plant = on_shop_floor(random_switched_plant(seed, true, 2, 9), seed, true);
    if (shop_floor_misfit(plant).empty()) continue;
    CHECK_THAT(exact_misfit(plant), Contains("min_lot") || Contains("days_per_week"));
    const Estimate cost =
        simulate(plant, *found(plant, "can-order", brief_search).policy->on(plant),
                 {.replications = 8, .orders = 20'000})
            .performance.cost;
    CHECK(lower_bound(plant, {.effort = 0.02}).lower <= cost.mean + 2 * cost.half_width);
  }
}

}  // namespace
}  // namespace selsp::test
