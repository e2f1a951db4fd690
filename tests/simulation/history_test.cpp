#include "selsp/core/statistics.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/simulation/demand_tape.hpp"
#include "selsp/simulation/simulate.hpp"
#include "selsp/simulation/trace.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

Plant plant_with_history(const std::vector<std::vector<double>>& histories) {
  PlantSpec spec{.demand = DemandLaw::history};
  for (const std::vector<double>& history : histories) {
    spec.products.push_back({.name = std::to_string(spec.products.size()),
                             .unit_time = 0.01,
                             .setup_time = 0.1,
                             .setup_cost = 7,
                             .holding_cost = 1,
                             .lost_sale_cost = 100,
                             .initial_stock = 10,
                             .demand_history = history});
  }
  return Plant(spec);
}

TEST_CASE("a history is resampled by whole days", "[simulation]") {
  const Plant plant = plant_with_history({{1, 2, 6}, {10, 20, 60}});
  CHECK(plant[0].demand_mean == 3);
  CHECK(plant[0].demand_variance == 7);
  CHECK(parse_plant(plant_to_toml(plant), "x").products() == plant.products());
  DemandTape tape;
  DemandSource(plant).draw(StreamKey(1, Purpose::scoring), 2000, tape);
  for (std::size_t i = 0; i + 1 < tape.orders.size(); i += 2)
    REQUIRE(tape.orders[i + 1].size == 10 * tape.orders[i].size);
  CHECK(tape.units[0] / 2000 == Approx(3).margin(0.2));
}

TEST_CASE("a replay costs what the days add up to", "[simulation]") {
  const Plant plant = plant_with_history({{4, 3, 12, 1}});
  // Stocks before each day's demand: 10, 6, then 10 after each of two runs. Two units are lost.
  const Replay replay =
      replay_history(plant, *base_stock::rule().make_policy(plant, {{{3}, {10}}}), 1);
  CHECK(4 * replay.performance.cost.mean == close_to(36 + 2 * 7 + 2 * 100));
}

TEST_CASE("a trace's timeline has the simulator's shares of time", "[simulation]") {
  const Plant plant = bundled_plant(GENERATE("tiny-two", "sequence-five"));
  const auto policy = base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant));
  std::vector<double> shares;
  for (int seed = 0; seed < 30; ++seed) {
    const Trace trace = trace_policy(plant, *policy, seed);
    REQUIRE(std::ranges::is_sorted(trace.times));
    double producing = 0;
    for (const Trace::Activity& activity : trace.activities)
      producing += activity.setup ? 0 : activity.end - activity.start;
    shares.push_back(producing / trace.length);
  }
  CHECK(simulate(plant, *policy, {.replications = 4, .fill_horizons = false, .horizon = 20'000})
            .performance.machine.production == consistent_with(estimate_mean(shares)));
}

}  // namespace
}  // namespace selsp::test
