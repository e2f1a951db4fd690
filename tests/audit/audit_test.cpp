#include "checks.hpp"
#include "selsp/core/parallel.hpp"
#include "support/checks.hpp"

namespace selsp::test {
namespace {

TEST_CASE("what must hold whatever the answer holds on plants from wide ranges", "[audit]") {
  constexpr std::size_t plants = 32;
  std::vector<audit::AuditResult> results(plants);
  parallel_each(plants, [&](std::size_t seed) {
    results[seed] =
        audit::audit_plant(seed, {.max_states = 3e4, .max_sweeps = 1000, .bound_effort = 0.005});
  });
  audit::AuditResult total;
  for (const audit::AuditResult& result : results) total += result;
  CAPTURE(total.faults);
  CHECK(total.faults.empty());
  // A check that was never made has shown nothing.
  for (const char* check :
       {"bound <= optimum", "bound and optimum <= exact policy",
        "bound and optimum <= simulated policy", "optimum <= that with given caps",
        "simulation = exact", "simulation = 20 times as long", "unchanged by the time unit",
        "unchanged by the currency", "unchanged by the initial stocks",
        "unchanged by the order of products", "unchanged by the added product"}) {
    CAPTURE(check);
    CHECK(total.counts[check] >= 5);
  }
}

TEST_CASE("backlog limits that cannot be deepened leave the optimum below the upper end",
          "[audit][long]") {
  // With an added product this plant outgrows the states allowed, while its overflow still matters.
  const audit::AuditResult result = audit::audit_plant(501'268, {.bound_effort = 0.005});
  CAPTURE(result.faults);
  CHECK(result.faults.empty());
  CHECK(result.counts.at("solved to a wider interval") > 0);
}

}  // namespace

}  // namespace selsp::test
