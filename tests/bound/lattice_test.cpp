#include <algorithm>
#include <numeric>

#include "selsp/bound/lattice.hpp"
#include "selsp/bound/order_phases.hpp"
#include "selsp/bound/stage_demand.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/policy/policy.hpp"
#include "selsp/report/html.hpp"
#include "selsp/simulation/demand_tape.hpp"
#include "support/checks.hpp"

namespace selsp::test {
namespace {

TEST_CASE("window minima and expectations equal their definitions", "[bound]") {
  RandomStream random(StreamKey(5, Purpose::sampling));
  for (int trial = 0; trial < 200; ++trial) {
    const StockLattice lattice{.size = 2 + random.below(40), .open_top = trial % 2 == 0};
    NodeValues values(lattice.size);
    for (double& value : values) value = random.normal();
    const bool running = trial % 3 == 0;
    Spread demand{.first = random.below(5) - (running ? 0 : 2),
                  .stride = running ? 1 : 1 + random.below(3),
                  .window = 1 + random.below(6),
                  .chances = std::vector<double>(1 + random.below(20))};
    for (double& chance : demand.chances) chance = random.uniform();

    const NodeValues expected = expect(demand, lattice, values, {});
    const RunningExpectation one_by_one(running ? demand : Spread{.chances = {1}}, values, {});
    for (int node = 0; node < lattice.size; ++node) {
      const bool open = lattice.open_top && node == lattice.top();
      double plain = 0;
      for (int k = 0; k < std::ssize(demand.chances); ++k) {
        const int highest = node - demand.first - k * demand.stride;
        double least = unlimited;
        for (int to = highest - demand.window + 1; to <= (open ? lattice.size + 9 : highest); ++to)
          least = std::min(least, values[std::clamp(to, 0, lattice.top())]);
        plain += demand.chances[k] * least;
      }
      REQUIRE(expected[node] == close_to(plain));
      if (running && !open) REQUIRE(one_by_one.at(node) == close_to(plain));
    }
  }
}

Plant plant_with_demand(DemandLaw law, double gap_cv) {
  return Plant({.products = {{.name = "A",
                              .demand_mean = 30,
                              .demand_variance = 200,
                              .unit_time = 0.01,
                              .interarrival_cv = gap_cv,
                              .demand_history = {0, 80, 11, 29.5}}},
                .demand = law});
}

TEST_CASE("a stage's demand as the simulator draws it lies within its leeway", "[bound]") {
  const auto [law, gap_cv] = GENERATE(table<DemandLaw, double>({{DemandLaw::compound_poisson, 1},
                                                                {DemandLaw::compound_renewal, 0.4},
                                                                {DemandLaw::compound_renewal, 1.6},
                                                                {DemandLaw::lognormal, 1},
                                                                {DemandLaw::normal, 1},
                                                                {DemandLaw::history, 1},
                                                                {DemandLaw::discrete, 1}}));
  const Plant plant = plant_with_demand(law, gap_cv);
  const Amount stage = demand_over(plant, 0, 4);
  constexpr int draws = 4000;
  const DemandSource source(plant);
  std::vector<double> totals;
  DemandTape tape;
  for (int i = 0; i < draws; ++i) {
    source.draw(StreamKey(1, Purpose::scoring).child(i), 4, tape);
    totals.push_back(tape.units[0]);
  }
  for (const double level : {70.2, 100.2, 120.2, 150.2, 200.2}) {
    const double share = static_cast<double>(std::ranges::count_if(
                             totals, [&](double total) { return total >= level; })) /
                         draws;
    REQUIRE(share >= stage.chance_of_at_least(level) - 0.03);
    REQUIRE(share <= stage.chance_of_at_least(level - stage.leeway) + 0.03);
  }
  REQUIRE(stage.mean() <= 4 * plant[0].demand_mean + 1e-9);
  REQUIRE(stage.leeway < (gap_cv == 1 ? 4 : 70));
}

TEST_CASE("the orders in a random time, from a fresh gap, are those that the simulator draws",
          "[bound]") {
  const double gap_cv = GENERATE(0.45, 1.0, 1.8);
  const OrderPhases phases(2, gap_cv);
  const std::vector<OrderCounts> counts = phases.counts({{{{{1, 0.25}, {0.5, 0}}}}}, 200);
  const TwoMomentFit gaps({0.5, std::pow(0.5 * gap_cv, 2)});
  RandomStream random(StreamKey(2, Purpose::sampling));
  std::vector<double> numbers;
  std::vector<double> quiet_times;
  for (int i = 0; i < 20'000; ++i) {
    const double duration = 0.5 + random.gamma(4) / 4;
    double time = gaps.draw(random);
    quiet_times.push_back(std::min(time, duration));
    for (numbers.push_back(0); time < duration; time += gaps.draw(random)) ++numbers.back();
  }
  double mean = 0;
  double quiet_time = 0;
  for (int phase = 0; phase < phases.size(); ++phase) {
    mean += phases[phase].start_chance * counts[phase].mean;
    quiet_time += phases[phase].start_chance * counts[phase].times[0];
    REQUIRE(std::accumulate(counts[phase].times.begin(), counts[phase].times.end(), 0.0) ==
            close_to(1.5));
    REQUIRE(std::accumulate(counts[phase].quiet_chances.begin(), counts[phase].quiet_chances.end(),
                            0.0) == close_to(counts[phase].chances[0]));
  }
  REQUIRE(mean == consistent_with(estimate_mean(numbers)));
  REQUIRE(quiet_time == consistent_with(estimate_mean(quiet_times)));
}

}  // namespace
}  // namespace selsp::test
