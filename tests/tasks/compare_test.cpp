#include "selsp/tasks/compare.hpp"
#include "selsp/methods/custom_methods.hpp"
#include "selsp/methods/effort.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"
#include "support/threads.hpp"

namespace selsp::test {
namespace {

TEST_CASE("a comparison ranks against the optimum, alike on any threads", "[tasks][long]") {
  const Plant plant = bundled_plant("tiny-sequence");
  const auto chosen = ComparisonRequest::of(
      {"BSP0", "BSP1", "BSP2", "FCP0", "FCP1", "FCP2", "adaptive", "optimal"});
  std::vector<Comparison> results;
  for (const int threads : {1, 2}) {
    on_threads(threads, [&] {
      results.push_back(compare(built_in(), plant, chosen, {.effort = Effort::quick}));
    });
  }
  const Comparison& comparison = results[0];
  REQUIRE(comparison.reference.kind == Reference::Kind::optimal);
  REQUIRE(comparison.policies[0].name == "optimal");
  REQUIRE(comparison.policies[0].performance.cost.half_width == 0);
  REQUIRE(comparison.policies[1].name == "adaptive");
  std::map<std::string, double> costs;
  for (std::size_t i = 0; i < chosen.names.value().size(); ++i) {
    const RankedPolicy& ranked = comparison.policies[i];
    const double cost = costs[ranked.name] = ranked.performance.cost.mean;
    REQUIRE(cost == results[1].policies[i].performance.cost.mean);
    REQUIRE(ranked.gap == cost / comparison.reference.lower - 1);
    REQUIRE(ranked.performance.split.total() == close_to(cost));
  }
  for (const auto& [rich, simple] : {std::pair{"base-stock", "textbook-base-stock"},
                                     {"can-order", "base-stock"},
                                     {"fixed-cycle", "common-cycle"},
                                     {"preemptive-cycle", "fixed-cycle"}}) {
    REQUIRE(costs[rich] <= 1.005 * costs[simple]);
  }
}

TEST_CASE("a plant too large to solve is ranked against a bound", "[tasks][long]") {
  const Comparison comparison = compare(built_in(), bundled_plant("five-04"),
                                        ComparisonRequest::of({"BSP0", "FCP0"}), brief_search);
  REQUIRE(comparison.reference.kind == Reference::Kind::bound);
  REQUIRE_THAT(comparison.reference.why_no_optimum, Contains("states"));
  REQUIRE(comparison.policies.size() == 2);
  REQUIRE(comparison.policies[0].gap > 0);
}

TEST_CASE("a cost below the certified optimum is an internal error", "[tasks]") {
  // This policy cheats: it writes to the stocks that it is shown.
  class Forger final : public CopyablePolicy<Forger> {
   public:
    Order decide(const Situation& situation) override {
      const_cast<double&>(situation.stock[0]) = 1e3;
      return Order::idle();
    }
    [[nodiscard]] bool has_memory() const override { return true; }
    [[nodiscard]] std::vector<double> stock_ceilings() const override { return {1e3}; }
  };
  const Plant plant = bundled_plant("tiny-one");
  const SharedPolicy forger =
      live_policy("forger", [](const Plant&) { return std::make_unique<Forger>(); });
  const Plant free_stock =
      with_each_product(plant, [](Product& p) { p.holding_cost = 0, p.unit_cost = 1; });
  REQUIRE_THROWS_WITH(compare(built_in(), free_stock,
                              {std::vector<std::string>(), {{"forger", forger}}}, brief_search),
                      Contains("internal error: forger costs"));
}

TEST_CASE("a control variate never widens an interval", "[tasks][long]") {
  const Plant plant = bundled_plant("tiny-three");
  const MethodOptions options{.effort = Effort::quick, .evaluations = 96};
  for (const RankedPolicy& ranked :
       compare(built_in(), plant, ComparisonRequest::of({"FCP0", "BSP0", "BSP2"}), options)
           .policies) {
    const Estimate alone = simulate(plant, *ranked.outcome.policy->on(plant),
                                    scoring_options(plant, options, StopReason::finished))
                               .performance.cost;
    REQUIRE(ranked.performance.cost.half_width <= alone.half_width);
    REQUIRE(ranked.performance.cost.mean == consistent_with(alone));
  }
}

TEST_CASE("after a stop the cheap methods are ranked, and the others left out", "[tasks]") {
  std::vector<std::string> started;
  MethodOptions options = brief_search;
  options.progress = [&](const Progress& progress) {
    if (std::ranges::count(started, progress.task) == 0) started.emplace_back(progress.task);
    return progress.task != "can-order";
  };
  Comparison comparison;
  on_threads(1, [&] {
    comparison =
        compare(built_in(), bundled_plant("tiny-two"),
                ComparisonRequest::of({"AVI2", "adaptive", "BSP2", "BSP1", "BSP0"}), options);
  });
  REQUIRE(started.front() == "base-stock");
  REQUIRE(comparison.stop_reason == StopReason::interrupted);
  REQUIRE(std::ranges::count(comparison.policies, "base-stock", &RankedPolicy::name) == 1);
  for (const char* name : {"can-order", "adaptive"})
    REQUIRE(std::ranges::count(comparison.omitted, name, &Omission::name) == 1);
}

TEST_CASE("the recommendation is a rule, measured against the user's own policy", "[tasks][long]") {
  const Plant plant = bundled_plant("tiny-two");
  ComparisonRequest request = ComparisonRequest::of({"optimal", "base-stock"});
  const Comparison alone = compare(built_in(), plant, request, {.effort = Effort::quick});
  REQUIRE(alone.policies[0].name == "optimal");
  REQUIRE(alone.policies[alone.recommendation.value().policy].name == "base-stock");
  REQUIRE(alone.recommendation.value().baseline.value().name == "textbook-base-stock");

  request.given = {{present_policy, found(plant, "common-cycle", {}).policy}};
  const Comparison beside = compare(built_in(), plant, request, {.effort = Effort::quick});
  const Recommendation& advice = beside.recommendation.value();
  REQUIRE(advice.baseline.value().name == present_policy);
  REQUIRE(advice.baseline.value().performance.cost.mean -
              beside.policies[advice.policy].performance.cost.mean ==
          consistent_with(advice.saving));
}

}  // namespace
}  // namespace selsp::test
