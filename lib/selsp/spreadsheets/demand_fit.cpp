#include "selsp/spreadsheets/demand_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "selsp/core/calendar.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/core/text.hpp"
#include "selsp/statistics/least_squares.hpp"
#include "selsp/statistics/tests_of_means.hpp"

namespace selsp {
namespace {

/// A pattern is reported if chance would seldom give it, and it is a fair share of the mean.
constexpr double rare = 0.002;
constexpr double notable = 0.25;
constexpr std::size_t fewest_weeks = 4;

DemandLaw suitable_law(const std::vector<double>& series, const ProductFit& fit, bool drawable) {
  if (fit.mean == 0) return DemandLaw::compound_poisson;
  const bool whole = std::ranges::all_of(
      series, [](double units) { return std::abs(units - std::round(units)) < 1e-6; });
  const double noise = 3 * std::sqrt(2 / static_cast<double>(series.size()));
  constexpr double most_counted = 100;
  if (whole && fit.mean <= most_counted && fit.variance > 0 &&
      fit.variance >= fit.mean * (1 - noise))
    return DemandLaw::compound_poisson;
  if (std::sqrt(fit.variance) <= 0.35 * fit.mean) return DemandLaw::normal;
  // Totals do not show the days without orders, but a large spread implies them.
  const bool daily =
      fit.share_of_zeros < 0.05 && (drawable || std::sqrt(fit.variance) <= 1.5 * fit.mean);
  return daily ? DemandLaw::lognormal : DemandLaw::compound_renewal;
}

/// For products that differ in their laws, where past periods cannot be drawn.
DemandLaw common_law(const std::vector<ProductFit>& products) {
  bool lumpy = false;
  bool steady = false;
  for (const ProductFit& product : products) {
    lumpy |= product.mean > 0 && std::sqrt(product.variance) > 1.5 * product.mean;
    steady |= product.mean > 0 && std::sqrt(product.variance) < 0.1 * product.mean;
  }
  return lumpy && !steady ? DemandLaw::compound_renewal : DemandLaw::lognormal;
}

/// Per day, if days are independent: a total's mean and variance then grow with its length.
SampleMoments daily_moments(const Timeline& timeline, const std::vector<double>& totals) {
  if (timeline.period.is_day()) return sample_moments(totals);
  const double mean = std::accumulate(totals.begin(), totals.end(), 0.0) / timeline.days();
  double squares = 0;
  for (int i = 0; i < timeline.size(); ++i)
    squares += std::pow(totals[i] - mean * timeline.days_in(i), 2) / timeline.days_in(i);
  const double variance = squares / (timeline.size() - 1);
  return {mean, variance < 1e-20 * mean * mean ? 0 : variance};
}

std::string silence(const std::vector<double>& series, const Timeline& timeline) {
  const auto ordered = [](double units) { return units > 0; };
  const auto active = std::find_if(series.rbegin(), series.rend(), ordered).base() - series.begin();
  if (active == 0) return "dead: it has no orders at all";
  const auto quiet = std::ssize(series) - active;
  const double chance =
      static_cast<double>(std::ranges::count_if(series, ordered)) / static_cast<double>(active + 1);
  const int quiet_days = timeline.starts.back() - timeline.starts[active];
  if (quiet_days < 14 || std::pow(1 - chance, quiet) > rare) return "";
  return fmt::format("may be dead: no orders in the {} days since {}", quiet_days,
                     timeline.dated ? iso_date(timeline.starts[active] - 1)
                                    : timeline.label(static_cast<int>(active) - 1));
}

/// On whole weeks or longer, which have no weekday pattern and depend less on each other than days.
std::string trend(const std::vector<double>& series, const Timeline& timeline, double mean) {
  const int joined = timeline.period.is_day() ? 7 : 1;
  std::vector<double> weeks(series.size() / joined);
  if (weeks.size() < fewest_weeks) return "";
  for (int i = 0; i < joined * std::ssize(weeks); ++i)
    weeks[i / joined] += series[i] / (joined * timeline.days_in(i));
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
  return fmt::format("weekday pattern, from {} on {}s to {} on {}s", rounded_text(*low, 3),
                     weekday_name(static_cast<int>(low - means.begin())), rounded_text(*high, 3),
                     weekday_name(static_cast<int>(high - means.begin())));
}

ProductFit fit_product(const History& history, std::size_t product, double days_per_unit,
                       bool drawable) {
  const std::vector<double>& series = history.quantities[product];
  const Timeline& timeline = history.timeline;
  const auto [mean, variance] = daily_moments(timeline, series);
  ProductFit fit{history.products[product], mean * days_per_unit, variance * days_per_unit,
                 static_cast<double>(std::ranges::count(series, 0.0)) / timeline.size()};
  fit.law = suitable_law(series, fit, drawable);
  fit.silence = silence(series, timeline);
  fit.trend = trend(series, timeline, mean);
  if (timeline.period.is_day() && timeline.dated)
    fit.weekday_pattern = weekday_pattern(series, timeline.starts.front(), mean);
  return fit;
}

}  // namespace

std::vector<std::string> ProductFit::warnings() const {
  std::vector<std::string> all{silence, trend, weekday_pattern};
  std::erase(all, "");
  return all;
}

std::vector<std::string> DemandFit::warnings() const {
  std::vector<std::string> sentences;
  for (const auto& [kind, likewise] : {std::pair{&ProductFit::silence, "may be dead"},
                                       {&ProductFit::trend, "have a trend"},
                                       {&ProductFit::weekday_pattern, "have a weekday pattern"}}) {
    std::string first;
    std::vector<std::string> others;
    for (const ProductFit& product : products) {
      if ((product.*kind).empty()) continue;
      if (first.empty()) {
        first = product.name + ": " + product.*kind;
      } else {
        others.push_back(product.name);
      }
    }
    if (!first.empty())
      sentences.push_back(
          others.empty() ? first
                         : fmt::format("{}. Others that {}: {}", first, likewise, some_of(others)));
  }
  if (correlated && !drawable)
    sentences.push_back(
        fmt::format("the products' totals rise and fall together (mean correlation {:.2f}), and a "
                    "plant takes them as independent",
                    mean_correlation));
  return sentences;
}

std::string DemandFit::assumption() const {
  if (drawable) return "";
  const bool longer =
      timeline.period.is_day() && listed(" week weeks month months year years ", time_unit);
  return fmt::format(
      "each figure is the total of a {}, and is turned into demand per {}. That takes {}to be "
      "alike and independent: mean and variance go in proportion to the time",
      timeline.period.name(), time_unit,
      longer                     ? "the days "
      : timeline.period.is_day() ? "the hours within "
                                 : "the days within ");
}

std::vector<double> evened_totals(const Timeline& timeline, std::vector<double> totals) {
  for (int i = 0; i < timeline.size() && timeline.period.months; ++i)
    totals[i] *= timeline.period.mean_days() / timeline.days_in(i);
  return totals;
}

DemandFit fit_demand(const History& history, const UnitConverter& units) {
  const Timeline& timeline = history.timeline;
  const double days_per_unit = 1 / units.day_length();
  DemandFit fit{timeline, units.time_unit.empty() ? "day" : units.time_unit,
                std::abs(timeline.period.mean_days() / days_per_unit - 1) < 1e-9,
                std::vector<ProductFit>(history.products.size())};
  parallel_each(fit.products.size(), [&](std::size_t n) {
    fit.products[n] = fit_product(history, n, days_per_unit, fit.drawable);
  });
  std::vector<double> total(timeline.size());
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
    fit.mean_correlation =
        (daily_moments(timeline, total).variance * days_per_unit - variances) / if_lockstep;
  fit.correlated = std::abs(fit.mean_correlation) >= std::max(0.1, 3 / std::sqrt(timeline.size()));
  const bool one_law = !laws.empty() && std::ranges::count(laws, laws[0]) == std::ssize(laws);
  if (!fit.drawable) fit.law = common_law(fit.products);
  if (one_law && !(fit.correlated && fit.drawable)) fit.law = laws[0];
  return fit;
}

}  // namespace selsp
