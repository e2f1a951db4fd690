#include "selsp/study/extrapolation.hpp"

#include "support/checks.hpp"

namespace selsp::test {
namespace {

TEST_CASE("a dry run counts a task's preparation once", "[study]") {
  // It prepares for a second, and then works for 100.
  Extrapolation guess;
  for (const double seconds : {0.1, 0.5, 1.0}) REQUIRE(guess.note(0, seconds));
  REQUIRE(guess.note(0.001, 1.1));
  REQUIRE(guess.note(0.002, 1.2));
  CHECK_FALSE(guess.note(0.003, 1.3));
  CHECK_FALSE(guess.note(1, 1.3));
  CHECK(guess.total(1.3) == Approx(101));
}

TEST_CASE("a dry run takes a task that ends or stalls at its measured time", "[study]") {
  Extrapolation ended;
  REQUIRE(ended.note(0.1, 0.01));
  REQUIRE(ended.note(0.2, 0.02));
  CHECK(ended.total(0.03) == 0.03);
  Extrapolation stalled;
  REQUIRE(stalled.note(0, 1));
  CHECK_FALSE(stalled.note(0, 6));
  CHECK(stalled.total(6) == 6);
}

}  // namespace
}  // namespace selsp::test
