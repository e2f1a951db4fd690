// The expected figures are those of SciPy 1.10 and statsmodels 0.13 for the same data.

#include "selsp/statistics/logistic.hpp"
#include "selsp/statistics/tests_of_means.hpp"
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
                 "[statistics]") {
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

TEST_CASE_METHOD(StatisticalSample, "the logistic model", "[statistics]") {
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

}  // namespace
}  // namespace selsp::test
