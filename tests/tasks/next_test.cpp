#include "selsp/tasks/next.hpp"
#include "support/checks.hpp"
#include "support/methods.hpp"
#include "support/plants.hpp"

namespace selsp::test {
namespace {

TEST_CASE("advice says what to make and how much", "[tasks]") {
  const Plant plant = bundled_plant("tiny-two");
  const auto policy = built_in().load(bundled("tiny-two.policy.toml"));
  const Advice advice = advise(plant, *policy, {7, 1}, no_product);
  REQUIRE(advice.product == 1);
  REQUIRE(advice.quantity == 5);
  REQUIRE(advise(plant, *policy, {7, 1}, 0).quantity == 6);
  REQUIRE(advise(plant, *policy, {7, 3}, no_product).product == no_product);
  REQUIRE_THROWS_WITH(advise(plant, *policy, {19, 3}, 0), Contains("from 0 to 18"));
}

}  // namespace
}  // namespace selsp::test
