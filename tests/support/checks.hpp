#pragma once

#if SELSP_CATCH_VERSION >= 3
#include <catch2/catch_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include "selsp/policy/tally.hpp"

namespace selsp::test {

#if SELSP_CATCH_VERSION >= 3
using Catch::Approx;
#endif

/// Matches a text that holds this one.
inline auto Contains(const std::string& part) {  // NOLINT(readability-identifier-naming)
#if SELSP_CATCH_VERSION >= 3
  return Catch::Matchers::ContainsSubstring(part);
#else
  return Catch::Matchers::Contains(part);
#endif
}

/// Within a relative tolerance, and within as much of zero.
inline Approx close_to(double expected, double tolerance = 1e-9) {
  return Approx(expected).epsilon(tolerance).margin(tolerance);
}

/// Within two half-widths: about four standard errors.
inline Approx consistent_with(const Estimate& estimate) {
  return Approx(estimate.mean).epsilon(1e-6).margin(2 * estimate.half_width + 1e-9);
}

inline void require_same_tally(const Tally& fast, const Tally& plain, double rounding = 1e-8) {
  REQUIRE(fast.setup_cost == close_to(plain.setup_cost, rounding));
  REQUIRE(fast.setup_time == close_to(plain.setup_time, rounding));
  REQUIRE(fast.production_time == close_to(plain.production_time, rounding));
  for (std::size_t n = 0; n < fast.products.size(); ++n) {
    REQUIRE(fast.products[n].demanded == close_to(plain.products[n].demanded, rounding));
    REQUIRE(fast.products[n].short_units == close_to(plain.products[n].short_units, rounding));
    REQUIRE(fast.products[n].late_lots == plain.products[n].late_lots);
    REQUIRE(fast.products[n].backlog_time / plain.time ==
            close_to(plain.products[n].backlog_time / plain.time, rounding));
    REQUIRE(fast.products[n].made == close_to(plain.products[n].made, rounding));
    REQUIRE(fast.products[n].stock_time / plain.time ==
            close_to(plain.products[n].stock_time / plain.time, rounding));
  }
}

}  // namespace selsp::test
