#include "selsp/statistics/logistic.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "selsp/statistics/least_squares.hpp"
#include "selsp/statistics/tests_of_means.hpp"

namespace selsp {
namespace {

double hosmer_lemeshow(const std::vector<double>& probabilities, std::span<const double> outcomes) {
  constexpr std::size_t groups = 10;
  std::vector<std::size_t> order(outcomes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return probabilities[i]; });
  double statistic = 0;
  for (std::size_t group = 0; group < groups; ++group) {
    double observed = 0;
    double expected = 0;
    double size = 0;
    for (auto k = group * order.size() / groups; k < (group + 1) * order.size() / groups; ++k) {
      observed += outcomes[order[k]];
      expected += probabilities[order[k]];
      ++size;
    }
    const double variance = size > 0 ? expected * (1 - expected / size) : 0;
    if (variance > 0) statistic += std::pow(observed - expected, 2) / variance;
  }
  return statistic;
}

}  // namespace

std::optional<LogisticModel> fit_logistic(const std::vector<std::vector<double>>& columns,
                                          const std::vector<std::size_t>& factors,
                                          std::span<const double> outcomes) {
  constexpr int most_rounds = 30;
  std::vector<std::vector<double>> used;
  used.reserve(factors.size());
  for (const std::size_t factor : factors) used.push_back(columns[factor]);
  std::vector<double> logits(outcomes.size());
  // Newton's method, as iteratively reweighted least squares.
  for (int round = 0; round < most_rounds; ++round) {
    LogisticModel model{.factors = factors};
    std::vector<double> weights;
    std::vector<double> targets;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const double chance = 1 / (1 + std::exp(-logits[i]));
      const double other = 1 / (1 + std::exp(logits[i]));
      model.probabilities.push_back(chance);
      model.log_likelihood += std::log(outcomes[i] > 0 ? chance : other);
      weights.push_back(chance * other);
      targets.push_back(logits[i] + (outcomes[i] > 0 ? 1 / chance : -1 / other));
    }
    const auto fit = least_squares(used, targets, weights);
    if (!fit) break;
    const bool settled = std::ranges::equal(
        logits, fit->fitted, [](double old, double fresh) { return std::abs(old - fresh) < 1e-8; });
    logits = fit->fitted;
    if (!settled) continue;
    model.coefficients = fit->coefficients;
    for (const double variance : fit->variances)
      model.standard_errors.push_back(std::sqrt(variance));
    return model;
  }
  return std::nullopt;
}

std::optional<LogisticModel> stepwise_logistic(const std::vector<std::vector<double>>& columns,
                                               std::span<const double> outcomes) {
  std::vector<std::size_t> all(columns.size());
  std::iota(all.begin(), all.end(), 0);
  auto model = fit_logistic(columns, all, outcomes);
  while (model && !model->factors.empty()) {
    const auto wald = [&](std::size_t i) {
      return std::abs(model->coefficients[i] / model->standard_errors[i]);
    };
    std::vector<std::size_t> fewer = model->factors;
    std::ptrdiff_t weakest = 0;
    for (std::ptrdiff_t i = 1; i < std::ssize(fewer); ++i)
      weakest = wald(i) < wald(weakest) ? i : weakest;
    fewer.erase(fewer.begin() + weakest);
    auto smaller = fit_logistic(columns, fewer, outcomes);
    if (!smaller ||
        chi_squared_tail(2 * (model->log_likelihood - smaller->log_likelihood), 1) < 0.05)
      break;
    model = std::move(smaller);
  }
  return model;
}

LogisticQuality judge(const LogisticModel& model, std::span<const double> outcomes) {
  const auto count = static_cast<double>(outcomes.size());
  const double share = std::accumulate(outcomes.begin(), outcomes.end(), 0.0) / count;
  const double constant_alone =
      count * (share * std::log(share) + (1 - share) * std::log1p(-share));
  LogisticQuality quality{.likelihood_ratio = 2 * (model.log_likelihood - constant_alone),
                          .hosmer_lemeshow = hosmer_lemeshow(model.probabilities, outcomes)};
  quality.cox_snell = -std::expm1(-quality.likelihood_ratio / count);
  quality.nagelkerke = quality.cox_snell / -std::expm1(2 * constant_alone / count);
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    ++quality.counts[outcomes[i] > 0 ? 1 : 0][model.probabilities[i] >= 0.5 ? 1 : 0];
  return quality;
}

}  // namespace selsp
