#include <cmath>
#include <numbers>

#include "selsp/core/statistics.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/policy/adaptive.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/can_order.hpp"
#include "selsp/policy/fixed_cycle.hpp"
#include "selsp/policy/preemptive_cycle.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/line.hpp"
#include "selsp/simulation/simulate.hpp"
#include "selsp/simulation/stepped_line.hpp"
#include "support/checks.hpp"
#include "support/plain_simulator.hpp"
#include "support/plants.hpp"
#include "support/threads.hpp"

namespace selsp::test {
namespace {

/// Short tapes, so that many orders are in progress at a tape's end.
std::vector<DemandTape> draw_tapes(const Plant& plant, std::uint64_t seed) {
  const DemandSource source(plant);
  std::vector<DemandTape> tapes(30);
  for (std::size_t i = 0; i < tapes.size(); ++i) {
    source.draw(StreamKey(seed, Purpose::scoring).child(i),
                source.whole_periods((i % 3 == 0 ? 0.3 : 40) / source.order_rate()), tapes[i]);
  }
  return tapes;
}

Tally simulate_by_runs(const Plant& plant, const Policy& policy,
                       const std::vector<DemandTape>& tapes) {
  const auto own = policy.clone();
  Line line(plant, plant.initial_stocks());
  for (const DemandTape& tape : tapes) line.run(tape, *own);
  return line.tally();
}

/// Gives every kind of order, with every kind of wake-up.
class Erratic final : public CopyablePolicy<Erratic> {
 public:
  explicit Erratic(const Plant& plant)
      : levels_(plant.size()), joint_(!plant.spec().joint_runs.empty()) {}

  Order decide(const Situation& situation) override {
    const int product = random_.below(static_cast<int>(levels_.size()));
    Order order = std::array{Order::idle(), Order::set_up(product),
                             Order::make(product, 1 + random_.below(9)),
                             Order::make_up_to(product, random_.uniform(0, 20))}[random_.below(4)];
    std::ranges::generate(levels_, [&] { return random_.below(6) + 0.25; });
    if (random_.below(2) == 0) order.wake_levels = levels_;
    if (random_.below(2) == 0) order.wake_time = situation.time + random_.uniform(0, 3);
    if (joint_ && order.product >= 0 && order.product < 2 && random_.below(2) == 0)
      order.joint_run = 0;
    return order;
  }
  [[nodiscard]] bool has_memory() const override { return true; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return {}; }

 private:
  RandomStream random_{StreamKey(1, Purpose::sampling)};
  std::vector<double> levels_;
  bool joint_;
};

TEST_CASE("rules cost the same by runs as when asked at every epoch", "[simulation]") {
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const Plant plant =
        seed < 50 ? random_plant(seed, 5, 70) : random_switched_plant(seed, true, 5, 70);
    const auto tapes = draw_tapes(plant, seed);
    const auto levels = base_stock::textbook_settings(plant);
    const auto cycle = fixed_cycle::common_cycle_settings(plant);
    for (const auto& [rule, start] : std::vector<std::pair<Rule, RuleSettings>>{
             {base_stock::rule(), levels},
             {can_order::rule(), can_order::from_base_stock(plant, levels)},
             {fixed_cycle::rule(), cycle},
             {preemptive_cycle::rule(), preemptive_cycle::from_fixed_cycle(plant, cycle)},
             {adaptive::rule(),
              adaptive::from_can_order(plant, can_order::from_base_stock(plant, levels))},
             {adaptive::rule(), adaptive::from_preemptive_cycle(
                                    plant, preemptive_cycle::from_fixed_cycle(plant, cycle))}}) {
      INFO("seed " << seed << ", " << rule.name);
      const auto policy = rule.make_policy(plant, random_settings(plant, rule, start, seed));
      require_same_tally(simulate_by_runs(plant, *policy, tapes),
                         simulate_plainly(plant, *policy, tapes, true));
    }
  }
}

TEST_CASE("any order is carried out as it would be epoch by epoch", "[simulation]") {
  for (std::uint64_t seed = 0; seed < 260; ++seed) {
    CAPTURE(seed);
    const Plant plant =
        seed < 60 ? random_plant(seed, 4, 25) : random_switched_plant(seed, false, 4, 25);
    const auto tapes = draw_tapes(plant, seed);
    const Erratic policy(plant);
    require_same_tally(simulate_by_runs(plant, policy, tapes),
                       simulate_plainly(plant, policy, tapes, false));
  }
}

TEST_CASE("in periods too, orders and rules are carried out as epoch by epoch", "[simulation]") {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const Plant plant = random_period_plant(seed, seed % 3 > 0, 4, 25);
    const auto tapes = draw_tapes(plant, seed);
    require_same_tally(simulate_by_runs(plant, Erratic(plant), tapes),
                       simulate_plainly(plant, Erratic(plant), tapes, false));
    const RuleSettings start =
        can_order::from_base_stock(plant, base_stock::textbook_settings(plant));
    const auto rule = can_order::rule().make_policy(
        plant, random_settings(plant, can_order::rule(), start, seed));
    require_same_tally(simulate_by_runs(plant, *rule, tapes),
                       simulate_plainly(plant, *rule, tapes, true));
  }
}

TEST_CASE("whole units under discrete demand are made as epoch by epoch", "[simulation]") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    PlantSpec spec = random_period_plant(seed, true, 4, 25).spec();
    spec.timing = Timing::continuous;
    spec.delivery = static_cast<Delivery>(seed % 2);
    for (Product& product : spec.products) product.unit_time *= std::numbers::pi / 3.2;
    const Plant plant(spec);
    const auto tapes = draw_tapes(plant, seed);
    const Tally fast = simulate_by_runs(plant, Erratic(plant), tapes);
    require_same_tally(fast, simulate_plainly(plant, Erratic(plant), tapes, false), 1e-6);
  }
}

TEST_CASE("lot rules and days of rest are kept as epoch by epoch", "[simulation]") {
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    CAPTURE(seed);
    const Plant plant =
        on_shop_floor(seed < 30    ? random_plant(seed, 4, 25)
                      : seed < 200 ? random_switched_plant(seed, false, 4, 25)
                                   : random_period_plant(seed, seed % 2 == 0, 4, 25),
                      seed, false);
    const auto tapes = draw_tapes(plant, seed);
    require_same_tally(simulate_by_runs(plant, Erratic(plant), tapes),
                       simulate_plainly(plant, Erratic(plant), tapes, false), 1e-6);
  }
}

TEST_CASE("whatever a policy orders, every run has an allowed size and keeps to working days",
          "[simulation]") {
  int runs = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const Plant plant = on_shop_floor(seed < 90 ? random_switched_plant(seed, false, 4, 25)
                                                : random_period_plant(seed, seed % 2 == 0, 4, 25),
                                      seed, true);
    WorkLog log;
    Line line(plant, plant.initial_stocks());
    line.keep_log(log);
    Erratic policy(plant);
    for (const DemandTape& tape : draw_tapes(plant, seed)) {
      line.run(tape, policy);
      for (int n = 0; n < plant.size(); ++n)
        REQUIRE(line.stock()[n] <= std::max(plant.stock_limit(n), plant[n].initial_stock) + 1e-6);
    }
    bool sound = true;
    for (const WorkLog::Run& run :
         std::span(log.runs).first(std::max<std::size_t>(1, log.runs.size()) - 1)) {
      const Product& product = plant[run.product];
      const double multiples = product.lot_multiple > 0 ? run.quantity / product.lot_multiple : 0;
      sound &= run.quantity == 0 || (run.quantity > product.min_lot - 1e-6 &&
                                     std::abs(multiples - std::round(multiples)) < 1e-6);
      for (const WorkLog::Spell& spell : run.spells)
        sound &= !plant.rests() || spell.end <= 7 * std::floor(spell.start / 7 + 1e-9) +
                                                    plant.spec().days_per_week + 1e-5;
      ++runs;
    }
    REQUIRE(sound);
  }
  CHECK(runs > 10'000);
}

TEST_CASE("a line's steps cost what the plain simulation does until then", "[simulation]") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const Plant plant = seed < 30    ? random_plant(seed, 4, 25)
                        : seed < 120 ? random_switched_plant(seed, false, 4, 25)
                                     : random_period_plant(seed, seed % 2 == 0, 4, 25);
    const auto tapes = draw_tapes(plant, seed);
    std::vector<std::pair<double, double>> plain_costs;
    simulate_plainly(plant, Erratic(plant), tapes, false, [&](double time, Tally tally) {
      tally.time = 1;
      plain_costs.emplace_back(time, cost_rates(plant, tally).total());
    });
    Erratic policy(plant);
    SteppedLine line(
        plant, [&](std::uint64_t index, auto&, DemandTape& tape) { tape = tapes.at(index); },
        plant.initial_stocks(), plant.spec().initial_setup);
    SteppedLine::Step total;
    for (std::size_t i = 1; i < plain_costs.size(); ++i) {
      const Order order = policy.decide(line.situation());
      const SteppedLine::Step rehearsed = SteppedLine(line).step(order);
      const SteppedLine::Step step = line.step(order);
      REQUIRE(step.cost == rehearsed.cost);
      total = {total.cost + step.cost, total.duration + step.duration};
      REQUIRE(total.duration == close_to(plain_costs[i].first, 1e-8));
      REQUIRE(total.cost == close_to(plain_costs[i].second, 1e-7));
    }
  }
}

TEST_CASE("tapes have the plant's mean and variance, for small and large orders", "[simulation]") {
  for (const double variance_per_mean : {1.0, 5.0, 300.0}) {
    const Plant plant = with_each_product(bundled_plant("tiny-two"), [&](Product& product) {
      product.demand_variance = variance_per_mean * product.demand_mean;
    });
    const DemandSource source(plant);
    const double duration = 20 / source.order_rate();
    std::vector<double> rates;
    std::vector<double> squares;
    DemandTape tape;
    for (int i = 0; i < 5000; ++i) {
      source.draw(StreamKey(3, Purpose::scoring).child(i), duration, tape);
      rates.push_back(tape.units[0] / duration);
      squares.push_back(std::pow(tape.units[0] - plant[0].demand_mean * duration, 2) / duration);
    }
    REQUIRE(plant[0].demand_mean == consistent_with(estimate_mean(rates)));
    REQUIRE(plant[0].demand_variance == consistent_with(estimate_mean(squares)));
  }
}

TEST_CASE("simulated and exact performance agree", "[simulation][long]") {
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    CAPTURE(seed);
    const Plant plant = seed < 20 ? random_plant(seed) : random_switched_plant(seed, true, 2, 6);
    const auto policy = base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant));
    const Performance exact = evaluate_exactly(plant, *policy).performance;
    const Performance simulated =
        simulate(plant, *policy, {.replications = 16, .orders = 20'000}).performance;
    REQUIRE(exact.cost.mean == consistent_with(simulated.cost));
    REQUIRE(exact.split.total() == close_to(exact.cost.mean, 1e-6));
    REQUIRE(simulated.split.setup == close_to(exact.split.setup, 0.03));
    REQUIRE(simulated.machine.setup == close_to(exact.machine.setup, 0.01));
    REQUIRE(simulated.machine.idle == close_to(exact.machine.idle, 0.01));
    for (int n = 0; n < plant.size(); ++n) {
      REQUIRE(simulated.products[n].fill_rate.mean ==
              close_to(exact.products[n].fill_rate.mean, 0.015));
      REQUIRE(simulated.products[n].mean_stock == close_to(exact.products[n].mean_stock, 0.03));
    }
  }
}

TEST_CASE("95 % intervals cover the exact cost about 95 % of the time", "[simulation]") {
  const Plant plant = bundled_plant("tiny-two");
  const auto policy = base_stock::rule().make_policy(plant, {.values = {{6, 2}, {13, 6}}});
  const double exact = reference_cost("tiny-costs.csv", "tiny-two", 2);
  int covered = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Estimate cost =
        simulate(plant, *policy, {.seed = seed, .replications = 8, .orders = 2000})
            .performance.cost;
    covered += std::abs(cost.mean - exact) <= cost.half_width ? 1 : 0;
  }
  REQUIRE(covered == Approx(570).margin(16));  // three standard deviations
}

TEST_CASE("a horizon starts from the initial stocks", "[simulation]") {
  const Plant plant =
      with_each_product(bundled_plant("tiny-one"), [](Product& p) { p.initial_stock = 20; });
  const auto never = base_stock::rule().make_policy(plant, {.values = {{-1}, {0}}});
  // Two units go per time unit, so the stock averages 19 over the first.
  REQUIRE(19.0 ==
          consistent_with(
              simulate(plant, *never, {.replications = 2000, .horizon = 1}).performance.cost));
}

TEST_CASE("a simulation depends on neither the threads nor its company, and can be stopped",
          "[simulation]") {
  const Plant plant = bundled_plant("five-00");
  const auto policy = base_stock::rule().make_policy(plant, base_stock::textbook_settings(plant));
  const auto other =
      fixed_cycle::rule().make_policy(plant, fixed_cycle::common_cycle_settings(plant));
  SimulationOptions options{.replications = 6, .orders = 10'000};
  SimulationResult alone;
  on_threads(1, [&] { alone = simulate(plant, *policy, options); });
  on_threads(3, [&] {
    REQUIRE(simulate(plant, {other.get(), policy.get()}, options)[1].replication_costs ==
            alone.replication_costs);
  });

  options.orders = 1e10;
  options.progress = [](const Progress&) { return false; };
  const SimulationResult stopped = simulate(plant, *policy, options);
  REQUIRE(stopped.stop_reason == StopReason::interrupted);
  REQUIRE(stopped.performance.cost.mean == close_to(alone.performance.cost.mean, 0.1));
}

}  // namespace
}  // namespace selsp::test
