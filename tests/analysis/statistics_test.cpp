// The expected figures are those of SciPy 1.10 and statsmodels 0.13 for the same data.

#include <tuple>

#include "selsp/analysis/demand_fit.hpp"
#include "selsp/analysis/logistic.hpp"
#include "selsp/analysis/tables.hpp"
#include "selsp/analysis/tests_of_means.hpp"
#include "selsp/core/random.hpp"
#include "support/checks.hpp"

namespace selsp::test {
namespace {

struct StatisticalSample {
  StatisticalSample() {
    for (int i = 0; i < 48; ++i) {
      columns[0].push_back(std::sin(1.3 * i));
      columns[1].push_back(i * 7 % 11 / 10.0);
      columns[2].push_back(std::cos(0.7 * i * i));
      response.push_back(2 + 1.5 * columns[0][i] - columns[1][i] + std::sin(2.9 * i * i));
      outcomes.push_back(response[i] > 1.4 ? 1 : 0);
      levels[0].push_back(i % 2);
      levels[1].push_back(i / 2 % 3);
      levels[2].push_back(i / 6 % 4);
    }
  }

  std::vector<std::vector<double>> columns{3};
  std::vector<std::vector<int>> levels{3};
  std::vector<double> response;
  std::vector<double> outcomes;
};

TEST_CASE_METHOD(StatisticalSample, "the paired t-test and both analyses of variance",
                 "[analysis]") {
  const PairedTest paired =
      paired_t_test(std::span(response).first(12), std::span(response).subspan(12, 12));
  CHECK(paired.t == close_to(0.540956240, 1e-7));
  CHECK(paired.p == close_to(0.599321270, 1e-7));

  const Anova linear = linear_anova(columns, response);
  CHECK(linear.effects[0].squares == close_to(45.678949, 1e-7));
  CHECK(linear.effects[1].p == close_to(0.0216768, 1e-7));
  CHECK(linear.effects[2].f == close_to(0.66176018, 1e-7));
  CHECK(linear.effects[3].share == close_to(0.763936008, 1e-7));
  CHECK(linear.effects[3].f == close_to(47.4633793, 1e-7));
  CHECK(linear_anova({columns[0], columns[0]}, response).effects.empty());

  const Anova crossed = factorial_anova(levels, response);
  const std::vector<double> f{0.30273845, 1.5336779, 1.3000461, 0.41059585,
                              3.6787402,  8.3556361, 5.8919041};
  REQUIRE(crossed.effects.size() == f.size());
  for (std::size_t i = 0; i < f.size(); ++i) CHECK(crossed.effects[i].f == close_to(f[i], 1e-7));
  CHECK(crossed.effects[4].p == close_to(0.026027854, 1e-7));
  CHECK(crossed.residual.degrees == 24);
  levels[0][0] = 1;
  CHECK(factorial_anova(levels, response).effects.empty());
}

TEST_CASE_METHOD(StatisticalSample, "the logistic model", "[analysis]") {
  const LogisticModel full = fit_logistic(columns, {0, 1, 2}, outcomes).value();
  const std::vector<double> coefficients{8.06738491, 0.90849927, 2.57344076, -0.48400166};
  const std::vector<double> errors{2.98493537, 1.89571529, 1.61359151, 1.06504838};
  for (std::size_t i = 0; i < 4; ++i) {
    CHECK(full.coefficients[i] == close_to(coefficients[i], 1e-6));
    CHECK(full.standard_errors[i] == close_to(errors[i], 1e-6));
  }
  const LogisticQuality quality = judge(full, outcomes);
  CHECK(quality.likelihood_ratio == close_to(48.265788, 1e-6));
  CHECK(quality.hosmer_lemeshow == close_to(3.3512562, 1e-6));
  CHECK(quality.nagelkerke == close_to(0.84602613, 1e-6));
  CHECK(quality.counts == std::array<std::array<int, 2>, 2>{{{20, 3}, {2, 23}}});

  const LogisticModel reduced = stepwise_logistic({columns[1], columns[0]}, outcomes).value();
  CHECK(reduced.factors == std::vector<std::size_t>{1});
  CHECK(reduced.coefficients[0] == close_to(5.11709479, 1e-6));
  CHECK_FALSE(fit_logistic({response}, {0}, outcomes));
}

TEST_CASE("means, deviations and frequencies by category", "[analysis]") {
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

TEST_CASE("a fit warns of trends, weekday patterns and dead products, and of nothing else",
          "[analysis]") {
  History history{.first_day = 4,
                  .products = {"steady", "rising", "weekly", "ended", "never"}};  // a Monday
  history.quantities.resize(history.products.size());
  RandomStream random(StreamKey(1, Purpose::sampling));
  for (int day = 0; day < 140; ++day) {
    const std::vector<double> means{50, 20.0 + day, day % 7 == 6 ? 0.0 : 50.0,
                                    day < 100 ? 50.0 : 0.0, 0};
    for (std::size_t n = 0; n < means.size(); ++n)
      history.quantities[n].push_back(means[n] * random.uniform(0.7, 1.3));
  }
  const DemandFit fit = fit_demand(history);
  CHECK(fit.products[0].warnings.empty());
  CHECK(fit.products[0].law == DemandLaw::normal);
  CHECK_THAT(fit.products[1].warnings.at(0), Contains("rising trend"));
  CHECK_THAT(fit.products[2].warnings.at(0), Contains("0 on Sundays"));
  CHECK_THAT(fit.products[3].warnings.at(0), Contains("no orders in the 40 days"));
  CHECK_THAT(fit.products[4].warnings.at(0), Contains("dead"));
  CHECK(fit.law == DemandLaw::history);
}

}  // namespace
}  // namespace selsp::test
