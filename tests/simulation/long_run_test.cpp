#include <cmath>

#include "selsp/core/statistics.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/simulation/simulate.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

/// Always gives one order.
class Stubborn final : public CopyablePolicy<Stubborn> {
 public:
  explicit Stubborn(const Order& order) : order_(order) {}
  Order decide(const Situation& /*situation*/) override { return order_; }
  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return {5, 5}; }

 private:
  Order order_;
};

TEST_CASE("an order that makes no sense is an error", "[simulation]") {
  const Plant plant = bundled_plant("tiny-two");
  const std::vector<double> three_levels(3);
  Order joint = Order::make(0, 1);
  joint.joint_run = 0;
  for (const auto& [order, cause] : std::vector<std::pair<Order, std::string>>{
           {Order::make(2, 1), "names no product"},
           {Order::set_up(no_product), "names no product"},
           {Order::idle(three_levels), "3 wake levels for 2 products"},
           {Order::make(0, std::nan("")), "no number"},
           {joint, "joint run 0"}}) {
    REQUIRE_THROWS_WITH(simulate(plant, Stubborn(order), {}), Contains(cause));
    REQUIRE_THROWS_WITH(evaluate_exactly(plant, Stubborn(order)), Contains(cause));
  }
}

TEST_CASE("a policy that never lets time pass is given up", "[simulation]") {
  PlantSpec spec = bundled_plant("tiny-two").spec();
  spec.demand = DemandLaw::lognormal;
  const SimulationResult result = simulate(Plant(spec), Stubborn(Order::make(0, 1e-30)),
                                           {.replications = 2, .orders = 1000, .most_orders = 1e5});
  REQUIRE_THAT(result.doubt.value().reason, Contains("decides so many times"));
}

TEST_CASE("a slow mover's long cycle, and a long way to fill the stock, lengthen the runs",
          "[simulation][long]") {
  const Plant plant = with_each_product(bundled_plant("tiny-two"), [](Product& p) {
    p.max_stock.reset();
    if (p.name == "B") p.demand_mean = p.demand_variance = 0.02;
  });
  for (const RuleSettings& settings : {RuleSettings{.values = {{6, 0}, {13, 40}}},
                                       RuleSettings{.values = {{2990, 0}, {3000, 1}}}}) {
    const auto policy = base_stock::rule().make_policy(plant, settings);
    const SimulationResult result = simulate(plant, *policy, {.replications = 16, .orders = 1000});
    REQUIRE_FALSE(result.doubt);
    REQUIRE(evaluate_exactly(plant, *policy, {.iteration = {.tolerance = 1e-5}, .details = false})
                .bounds.cost() == consistent_with(result.performance.cost));
  }
}

TEST_CASE("an interval allows for dear shortages that were never seen", "[simulation]") {
  const Plant plant = with_each_product(
      bundled_plant("tiny-one"), [](Product& p) { p.lost_sale_cost = 1e6, p.max_stock = 40; });
  const auto policy = base_stock::rule().make_policy(plant, {.values = {{30}, {40}}});
  const double exact = evaluate_exactly(plant, *policy, {.details = false}).bounds.cost();
  int unseen = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Performance simulated =
        simulate(plant, *policy, {.seed = seed, .replications = 8, .orders = 2000}).performance;
    unseen += simulated.split.shortage == 0 ? 1 : 0;
    REQUIRE(exact == consistent_with(simulated.cost));
  }
  REQUIRE(unseen > 10);
}

TEST_CASE("an unseen shortage of a slow mover in periods counts as a whole unit", "[simulation]") {
  const Plant plant({.products = {{.name = "A",
                                   .demand_mean = 0.001,
                                   .demand_variance = 0.001,
                                   .unit_time = 0.5,
                                   .holding_cost = 1,
                                   .lost_sale_cost = 1e6}},
                     .demand = DemandLaw::discrete,
                     .timing = Timing::periods});
  const auto policy = base_stock::rule().make_policy(plant, {.values = {{0}, {1}}});
  const double exact = evaluate_exactly(plant, *policy, {.details = false}).bounds.cost();
  int unseen = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Performance simulated =
        simulate(plant, *policy, {.seed = seed, .replications = 8, .orders = 20'000}).performance;
    unseen += simulated.split.shortage == 0 ? 1 : 0;
    REQUIRE(exact == consistent_with(simulated.cost));
  }
  REQUIRE(unseen > 3);
}

TEST_CASE("a verdict on targets takes the interval into account", "[simulation]") {
  const Plant plant = with_each_product(
      bundled_plant("tiny-one"), [](Product& p) { p.lost_sale_cost = 0, p.fill_rate = 0.95; });
  const auto verdict = [&](double fill_rate) {
    return judge_targets(plant, {.products = {{.fill_rate = {fill_rate, 0.01}}}});
  };
  REQUIRE(verdict(0.961) == TargetVerdict::met);
  REQUIRE(verdict(0.955) == TargetVerdict::unclear);
  REQUIRE(verdict(0.945) == TargetVerdict::unclear);
  REQUIRE(verdict(0.939) == TargetVerdict::missed);
}

TEST_CASE("lumped demand has the plant's mean and variance in far fewer orders", "[simulation]") {
  const Plant plant =
      load_plant(std::string(SELSP_SOURCE_DIR) + "/tests/data/answers/fast-slow.toml");
  const DemandSource source(plant, DemandDetail::lumped);
  REQUIRE(source.order_rate() < 0.02 * total_order_rate(plant));
  DemandSource::Arrivals arrivals;
  DemandTape tape;
  std::vector<double> units;
  constexpr double duration = 20;
  for (int i = 0; i < 600; ++i) {
    source.draw(StreamKey(1, Purpose::tuning).child(i), duration, tape, arrivals);
    units.push_back(tape.units[0] / duration);
  }
  REQUIRE(2000.0 == consistent_with(estimate_mean(units)));
  // A lump that straddles a tape's end adds a little.
  REQUIRE(sample_moments(units).variance * duration == close_to(2000, 0.2));
}

TEST_CASE("random times of many units cost what they do one by one", "[simulation][long]") {
  // The M/M/1 queue with a base stock of 150, of which the stock is nearly always far from 0.
  const Plant plant(PlantSpec{.products = {{.name = "A",
                                            .demand_mean = 0.98,
                                            .demand_variance = 0.98,
                                            .unit_time = 1,
                                            .holding_cost = 1,
                                            .backorder_cost = 9,
                                            .unit_time_cv = 1}},
                              .shortage = Shortage::backorder});
  const double tail = std::pow(0.98, 150);
  const double cost = 150 - 49 * (1 - tail) + 9 * 49 * tail;
  const auto policy = base_stock::rule().make_policy(plant, {.values = {{149}, {150}}});
  REQUIRE(cost ==
          consistent_with(
              simulate(plant, *policy, {.replications = 16, .orders = 1e6}).performance.cost));
}

}  // namespace

TEST_CASE("a setup that outlasts the runs is not taken for the long run", "[simulation]") {
  const Plant plant = with_each_product(bundled_plant("tiny-one"), [](Product& p) {
    p.setup_time = 3000, p.max_stock = 2000, p.holding_cost = 0.2;
  });
  const auto policy = base_stock::rule().make_policy(plant, {.values = {{0}, {2000}}});
  const SimulationResult result =
      simulate(plant, *policy, {.replications = 8, .orders = 500, .most_orders = 1e6});
  REQUIRE_FALSE(result.doubt);
  REQUIRE(result.performance.split.holding > 20);
}

}  // namespace selsp::test
