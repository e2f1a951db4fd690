#include <algorithm>
#include <cmath>
#include <set>

#include "selsp/core/matrix_product.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/core/random.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/core/text.hpp"
#include "support/checks.hpp"

namespace selsp::test {
namespace {

TEST_CASE("streams repeat, and differ by seed, purpose and index", "[core]") {
  std::set<std::uint64_t> draws;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    for (const Purpose purpose : {Purpose::scoring, Purpose::tuning}) {
      for (std::uint64_t index = 0; index < 10; ++index) {
        RandomStream stream(StreamKey(seed, purpose).child(index));
        RandomStream again(StreamKey(seed, purpose).child(index));
        REQUIRE(stream.bits() == again.bits());
        for (int i = 0; i < 50; ++i) draws.insert(stream.bits());
      }
    }
  }
  REQUIRE(draws.size() == 10'000);
}

TEST_CASE("variates have the right moments", "[core]") {
  RandomStream random(StreamKey(1, Purpose::design));
  const auto mean_of = [](const auto& draw) {
    std::vector<double> samples(50'000);
    std::ranges::generate(samples, draw);
    return consistent_with(estimate_mean(samples));
  };
  REQUIRE(0.5 == mean_of([&] { return random.uniform(); }));
  REQUIRE(2.0 == mean_of([&] { return std::pow(random.exponential(), 2); }));
  for (const double level : {0.03, 1.0, 5.0}) {
    REQUIRE(std::exp(-level) == mean_of([&] { return random.exponential() > level ? 1.0 : 0.0; }));
  }
  REQUIRE(0.0 == mean_of([&] { return random.normal() * random.normal(); }));
  REQUIRE(3.0 == mean_of([&] { return std::pow(random.normal(), 4); }));
}

TEST_CASE("intervals are Student's", "[core]") {
  const std::vector<double> first{1, 2, 3, 4, 5};
  const std::vector<double> second{0, 1, 2, 3, 4};
  REQUIRE(estimate_mean(first).mean == 3);
  REQUIRE(estimate_mean(first).half_width == close_to(2.776445 * std::sqrt(0.5), 1e-6));
  REQUIRE(estimate_difference(first, second).mean == 1);
  REQUIRE(estimate_difference(first, second).half_width == 0);
}

TEST_CASE("messages suggest the nearest word and state sizes", "[core]") {
  REQUIRE(suggestion("Setup_Tme", {"setup_cost", "setup_time"}) == "did you mean 'setup_time'?");
  REQUIRE(suggestion("colour", {"time", "name"}) == "expected one of: time, name");
  REQUIRE(describe_count(70'304) == "70,304");
  REQUIRE_THROWS_WITH(require_memory(3e15, "the task"), Contains("the task would need 3e+03 TB"));
}

template <class Real>
std::vector<Real> banded_matrix(int rows, int columns, Band band, RandomStream& random) {
  std::vector<Real> matrix;
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) {
      matrix.push_back(i - j <= band.below && j - i <= band.above ? random.below(19) - 9 : 0);
    }
  }
  return matrix;
}

TEMPLATE_TEST_CASE("the matrix kernel equals the triple loop at any shape and band", "[core]",
                   float, double) {
  RandomStream random(StreamKey(2, Purpose::design));
  for (int trial = 0; trial < 200; ++trial) {
    const int rows = 1 + random.below(30);
    const int depth = 1 + random.below(30);
    const int columns = 1 + random.below(50);
    const auto some_band = [&] {
      return random.below(2) == 0 ? Band{} : Band{random.below(12), random.below(3)};
    };
    const Band left_band = some_band();
    const Band right_band = some_band();
    const auto left = banded_matrix<TestType>(rows, depth, left_band, random);
    const auto right = banded_matrix<TestType>(depth, columns, right_band, random);
    std::vector<TestType> expected(static_cast<std::size_t>(rows) * columns);
    std::vector<TestType> out(expected.size(), -1);
    for (int at = 0; at < rows * columns; ++at) {
      for (int k = 0; k < depth; ++k)
        expected[at] += left[at / columns * depth + k] * right[k * columns + at % columns];
    }
    multiply(MatrixProduct<TestType>{rows, depth, columns, left.data(), depth, 1, left_band,
                                     right.data(), columns, right_band, out.data(), columns});
    REQUIRE(out == expected);
  }
}

}  // namespace
}  // namespace selsp::test
