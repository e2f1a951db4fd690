#include <tuple>

#include "selsp/study/analysis_tables.hpp"
#include "support/checks.hpp"

namespace selsp::test {
namespace {

TEST_CASE("means, deviations and frequencies by category", "[study]") {
  Observations seen{.factors = {"products", "load"},
                    .variants = {{"a", {{"method", "a"}}}, {"b", {{"method", "b"}}}}};
  for (const auto& [load, a, b] :
       {std::tuple{"0.3", 2.0, 4.0}, {"0.4", 6.0, 2.0}, {"0.8", 8.0, 18.0}}) {
    seen.cases.push_back({{{"plant", load}, {"products", "2"}, {"load", load}},
                          {{0, {{{"cost", a}}}}, {1, {{{"cost", b}}}}}});
  }
  const AnalysisPlan plan{.per_product = true, .categories = {"load"}, .splits = {{"load", 0.6}}};
  const Arrangement data(seen, plan);
  // The best costs per product are 1, 1 and 4, so the standard is 2.
  CHECK(to_csv(groups_table(data)) ==
        "load,cases,group,standardised,mean_deviation,frequency\n"
        "low,2,a,1,1,0.5\nlow,2,b,0.75,0.5,0.5\nhigh,1,a,2,,1\nhigh,1,b,4.5,2.5,0\n"
        "all,3,a,1.3333333,1,0.66666667\nall,3,b,2,1.5,0.33333333\n");
  CHECK_THAT(to_csv(means_table(data)), Contains("low,2,best,1,0.5,\nlow,2,a,2,1,0.79516724\n"));
}

}  // namespace
}  // namespace selsp::test
