#include "selsp/search/race.hpp"
#include "selsp/policy/base_stock.hpp"
#include "support/checks.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

std::unique_ptr<Policy> with_levels_scaled(const Plant& plant, double factor) {
  RuleSettings settings = base_stock::textbook_settings(plant);
  for (double& level : settings.values[base_stock::order_up_to]) level = std::round(factor * level);
  return base_stock::rule().make_policy(plant, settings);
}

TEST_CASE("a trial in legs costs what it does in one go", "[search]") {
  const Plant plant = bundled_plant(GENERATE("five-00", "sequence-five", "line-04"));
  const TapePool pool(plant, {.orders = 5000, .windows = 3}, StreamKey(1, Purpose::tuning));
  TapePool::Trial in_legs(pool, with_levels_scaled(plant, 1), 2);
  for (const double share : {0.3, 0.5}) in_legs.run_to(share);
  REQUIRE(in_legs.run_to(1) == TapePool::Trial(pool, with_levels_scaled(plant, 1), 2).run_to(1));
}

TEST_CASE("a race ranks its leaders as whole windows do", "[search]") {
  constexpr std::size_t candidates = 16;
  const Plant plant = bundled_plant("three-03");
  const TapePool pool(plant, {.orders = 40'000}, StreamKey(1, Purpose::tuning));
  REQUIRE(pool.windows_divide());
  const auto candidate = [&](std::size_t i) {
    return with_levels_scaled(plant, 1 + 0.2 * static_cast<double>(i * 7 % candidates));
  };
  std::vector<double> costs(candidates);
  for (std::size_t i = 0; i < candidates; ++i)
    costs[i] = TapePool::Trial(pool, candidate(i), 0).run_to(1);
  const RaceResult result = race(pool, 0, candidates, candidate);
  for (std::size_t i = 0; i < candidates; ++i) {
    const auto cheaper = std::ranges::count_if(costs, [&](double cost) { return cost < costs[i]; });
    if (cheaper < 4) REQUIRE(result.places[i] == static_cast<double>(cheaper));
  }
}

TEST_CASE("windows of few cycles or orders, or with service targets, are run whole", "[search]") {
  const StreamKey key(1, Purpose::tuning);
  REQUIRE_FALSE(TapePool(bundled_plant("three-03"), {.orders = 40'000, .memory_time = 1e3}, key)
                    .windows_divide());
  REQUIRE_FALSE(TapePool(bundled_plant("three-03"), {.orders = 10'000}, key).windows_divide());
  REQUIRE_FALSE(TapePool(bundled_plant("basic-period"), {.orders = 40'000}, key).windows_divide());
}

}  // namespace
}  // namespace selsp::test
