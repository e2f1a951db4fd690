#include "selsp/spreadsheets/demand_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "selsp/core/parallel.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/dates.hpp"
#include "selsp/statistics/least_squares.hpp"
#include "selsp/statistics/tests_of_means.hpp"

namespace selsp {
namespace {

/// A pattern is reported if chance would seldom give it, and it is a fair share of the mean.
constexpr double rare = 0.002;
constexpr double notable = 0.25;
constexpr std::size_t fewest_weeks = 4;

DemandLaw suitable_law(const std::vector<double>& series, const ProductFit& fit) {
  if (fit.mean == 0) return DemandLaw::compound_poisson;
  const bool whole = std::ranges::all_of(
      series, [](double units) { return std::abs(units - std::round(units)) < 1e-6; });
  const double noise = 3 * std::sqrt(2 / static_cast<double>(series.size()));
  constexpr double most_counted = 100;
  if (whole && fit.mean <= most_counted && fit.variance > 0 &&
      fit.variance >= fit.mean * (1 - noise))
    return DemandLaw::compound_poisson;
  if (std::sqrt(fit.variance) <= 0.35 * fit.mean) return DemandLaw::normal;
  return fit.share_of_zeros < 0.05 ? DemandLaw::lognormal : DemandLaw::compound_renewal;
}

std::string silence(const std::vector<double>& series, int first_day) {
  const auto ordered = [](double units) { return units > 0; };
  const auto active = std::find_if(series.rbegin(), series.rend(), ordered).base() - series.begin();
  if (active == 0) return "dead: it has no orders at all";
  const auto quiet = std::ssize(series) - active;
  const double chance =
      static_cast<double>(std::ranges::count_if(series, ordered)) / static_cast<double>(active + 1);
  if (quiet < 14 || std::pow(1 - chance, quiet) > rare) return "";
  return fmt::format("may be dead: no orders in the {} days since {}", quiet,
                     iso_date(first_day + static_cast<int>(active) - 1));
}

/// On whole weeks, which have no weekday pattern and depend less on each other than days.
std::string trend(const std::vector<double>& series, double mean) {
  std::vector<double> weeks(series.size() / 7);
  if (weeks.size() < fewest_weeks) return "";
  for (std::size_t day = 0; day < 7 * weeks.size(); ++day) weeks[day / 7] += series[day] / 7;
  std::vector<std::vector<double>> time{std::vector<double>(weeks.size())};
  std::iota(time[0].begin(), time[0].end(), 0);
  const Anova anova = linear_anova(time, weeks);
  const auto line = least_squares(time, weeks, std::vector<double>(weeks.size(), 1));
  if (!line || anova.effects.empty() || anova.effects[0].p > rare) return "";
  const double first = line->fitted.front();
  const double last = line->fitted.back();
  if (std::abs(last - first) < notable * mean) return "";
  return fmt::format("{} trend, from about {} to {} a day", last > first ? "rising" : "falling",
                     rounded_text(std::max(0.0, first), 3), rounded_text(std::max(0.0, last), 3));
}

std::string weekday_pattern(const std::vector<double>& series, int first_day, double mean) {
  constexpr std::array names{"Mondays", "Tuesdays",  "Wednesdays", "Thursdays",
                             "Fridays", "Saturdays", "Sundays"};
  const std::size_t weeks = series.size() / 7;
  if (weeks < fewest_weeks) return "";
  std::vector<std::vector<int>> levels(2);
  std::array<double, 7> means{};
  for (int day = 0; day < 7 * static_cast<int>(weeks); ++day) {
    levels[0].push_back(weekday_of(first_day + day));
    levels[1].push_back(day / 7);
    means[levels[0].back()] += series[day] / static_cast<double>(weeks);
  }
  const Anova anova = factorial_anova(levels, std::span(series).first(7 * weeks));
  const auto [low, high] = std::ranges::minmax_element(means);
  if (anova.effects.empty() || anova.effects[0].p > rare || *high - *low < notable * mean)
    return "";
  return fmt::format("weekday pattern, from {} on {} to {} on {}", rounded_text(*low, 3),
                     names[low - means.begin()], rounded_text(*high, 3),
                     names[high - means.begin()]);
}

ProductFit fit_product(const History& history, std::size_t product) {
  const std::vector<double>& series = history.quantities[product];
  const auto [mean, variance] = sample_moments(series);
  ProductFit fit{history.products[product], mean, variance,
                 static_cast<double>(std::ranges::count(series, 0.0)) / history.days()};
  fit.law = suitable_law(series, fit);
  fit.warnings = {silence(series, history.first_day), trend(series, mean),
                  weekday_pattern(series, history.first_day, mean)};
  std::erase(fit.warnings, "");
  return fit;
}

}  // namespace

DemandFit fit_demand(const History& history) {
  DemandFit fit{history.first_day, history.days(),
                std::vector<ProductFit>(history.products.size())};
  parallel_each(fit.products.size(),
                [&](std::size_t n) { fit.products[n] = fit_product(history, n); });
  std::vector<double> total(fit.days);
  std::vector<DemandLaw> laws;
  double variances = 0;
  double deviations = 0;
  for (std::size_t n = 0; n < fit.products.size(); ++n) {
    const ProductFit& product = fit.products[n];
    if (product.mean > 0) laws.push_back(product.law);
    std::ranges::transform(total, history.quantities[n], total.begin(), std::plus<>());
    variances += product.variance;
    deviations += std::sqrt(product.variance);
  }
  const double if_lockstep = deviations * deviations - variances;
  if (if_lockstep > 1e-9 * variances)
    fit.mean_correlation = (sample_moments(total).variance - variances) / if_lockstep;
  const bool independent = std::abs(fit.mean_correlation) < std::max(0.1, 3 / std::sqrt(fit.days));
  if (independent && !laws.empty() && std::ranges::count(laws, laws[0]) == std::ssize(laws))
    fit.law = laws[0];
  return fit;
}

}  // namespace selsp
