#include "selsp/statistics/tests_of_means.hpp"

#include <algorithm>
#include <bit>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <cmath>
#include <numeric>

#include "selsp/core/statistics.hpp"
#include "selsp/statistics/least_squares.hpp"

namespace selsp {
namespace {

constexpr std::size_t most_crossed_factors = 10;

double f_tail(double f, double degrees, double residual_degrees) {
  if (std::isnan(f) || f <= 0) return 1;
  if (std::isinf(f)) return 0;
  return cdf(complement(boost::math::fisher_f(degrees, residual_degrees), f));
}

std::vector<double> centred(std::span<const double> values) {
  const double mean =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  std::vector<double> result;
  for (const double value : values) result.push_back(value - mean);
  return result;
}

double sum_of_squares(const std::vector<double>& values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

Anova with_tests(Anova anova, double total) {
  Effect& residual = anova.residual;
  residual.share = residual.squares / total;
  for (Effect& effect : anova.effects) {
    effect.share = effect.squares / total;
    effect.f = effect.squares / effect.degrees / (residual.squares / residual.degrees);
    effect.p = f_tail(effect.f, effect.degrees, residual.degrees);
  }
  return anova;
}

/// Numbers each case's combination of the factors' levels.
std::vector<std::size_t> cells_of(const std::vector<std::vector<int>>& levels,
                                  const std::vector<int>& counts,
                                  const std::vector<std::size_t>& factors) {
  std::vector<std::size_t> cells(levels.front().size());
  for (const std::size_t factor : factors) {
    for (std::size_t i = 0; i < cells.size(); ++i)
      cells[i] = cells[i] * counts[factor] + levels[factor][i];
  }
  return cells;
}

/// Takes each cell's mean out of `rest`, and returns the sum of squares that goes with them.
double sweep_out(const std::vector<std::size_t>& cells, std::vector<double>& rest) {
  std::vector<double> means(std::ranges::max(cells) + 1);
  const double size = static_cast<double>(rest.size()) / static_cast<double>(means.size());
  for (std::size_t i = 0; i < rest.size(); ++i) means[cells[i]] += rest[i] / size;
  for (std::size_t i = 0; i < rest.size(); ++i) rest[i] -= means[cells[i]];
  return size * sum_of_squares(means);
}

bool balanced(const std::vector<std::vector<int>>& levels, const std::vector<int>& counts) {
  const double combinations =
      std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies<>());
  if (combinations > static_cast<double>(levels.front().size())) return false;
  std::vector<std::size_t> all(levels.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<int> sizes(static_cast<std::size_t>(combinations));
  for (const std::size_t cell : cells_of(levels, counts, all)) ++sizes[cell];
  return std::ranges::min(sizes) == std::ranges::max(sizes);
}

}  // namespace

PairedTest paired_t_test(std::span<const double> first, std::span<const double> second) {
  const auto count = static_cast<double>(first.size());
  const Estimate difference = estimate_difference(first, second);
  const double t =
      difference.mean == 0 ? 0 : difference.mean * student_factor(count) / difference.half_width;
  return {difference, t, f_tail(t * t, 1, count - 1)};
}

Anova linear_anova(const std::vector<std::vector<double>>& columns,
                   std::span<const double> response) {
  if (columns.empty() || response.size() < columns.size() + 2) return {};
  const auto fit = least_squares(columns, response, std::vector<double>(response.size(), 1));
  const double total = sum_of_squares(centred(response));
  if (!fit || total == 0) return {};
  Anova anova{.residual = {.degrees = static_cast<double>(response.size() - columns.size() - 1)}};
  for (std::size_t i = 0; i < response.size(); ++i)
    anova.residual.squares += std::pow(response[i] - fit->fitted[i], 2);
  Effect model{.degrees = static_cast<double>(columns.size()),
               .squares = total - anova.residual.squares};
  for (std::size_t factor = 0; factor < columns.size(); ++factor) {
    model.factors.push_back(factor);
    anova.effects.push_back(
        {{factor}, 1, std::pow(fit->coefficients[factor], 2) / fit->variances[factor]});
  }
  anova.effects.push_back(model);
  return with_tests(anova, total);
}

Anova factorial_anova(const std::vector<std::vector<int>>& levels,
                      std::span<const double> response) {
  if (levels.empty() || levels.size() > most_crossed_factors || response.empty()) return {};
  std::vector<int> counts;
  counts.reserve(levels.size());
  for (const auto& factor : levels) counts.push_back(std::ranges::max(factor) + 1);
  std::vector<double> rest = centred(response);
  const double total = sum_of_squares(rest);
  if (std::ranges::min(counts) < 2 || total == 0 || !balanced(levels, counts)) return {};

  // In a balanced design the effects are orthogonal, so they can be taken out from the lowest up.
  std::vector<unsigned> terms((1U << levels.size()) - 1);
  std::iota(terms.begin(), terms.end(), 1);
  std::ranges::stable_sort(terms, {}, [](unsigned term) { return std::popcount(term); });
  Anova anova{.residual = {.degrees = static_cast<double>(rest.size() - 1)}};
  for (const unsigned term : terms) {
    Effect effect{.degrees = 1};
    for (std::size_t factor = 0; factor < levels.size(); ++factor) {
      if ((term >> factor & 1U) == 0) continue;
      effect.factors.push_back(factor);
      effect.degrees *= counts[factor] - 1;
    }
    if (effect.degrees == anova.residual.degrees && term == terms.back()) break;
    effect.squares = sweep_out(cells_of(levels, counts, effect.factors), rest);
    anova.residual.degrees -= effect.degrees;
    anova.effects.push_back(effect);
  }
  anova.residual.squares = sum_of_squares(rest);
  return with_tests(anova, total);
}

double chi_squared_tail(double value, double degrees) {
  if (std::isinf(value)) return 0;
  return value > 0 && degrees > 0 ? cdf(complement(boost::math::chi_squared(degrees), value)) : 1;
}

}  // namespace selsp
