#include "selsp/spreadsheets/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "selsp/core/calendar.hpp"
#include "selsp/core/error.hpp"
#include "selsp/spreadsheets/labelled_periods.hpp"
#include "selsp/spreadsheets/period_labels.hpp"
#include "selsp/spreadsheets/spacing.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

std::vector<int> distinct_days(const std::vector<int>& days) {
  const std::set<int> distinct(days.begin(), days.end());
  return {distinct.begin(), distinct.end()};
}

void require_usable_span(const Sheet& sheet, const DateCells& cells, const std::vector<int>& days) {
  const auto [first, last] = std::ranges::minmax_element(days);
  if (*first == *last)
    throw InputError(
        fmt::format("{}: all orders are of {}; a history needs two days or periods at least",
                    sheet.name(), quoted_cell(cells.text(cells.places[0]))));
  if (*last - *first < Timeline::max_days) return;
  throw TooLargeError(fmt::format(
      "{}: the dates run from {} (at {}) to {} (at {}); the limit is 100 years", sheet.name(),
      iso_date(*first), sheet.place(cells.places[first - days.begin()].row), iso_date(*last),
      sheet.place(cells.places[last - days.begin()].row)));
}

/// "01/02/2025" and "01/03/2025" are months if the user says so, or if they go on into other years.
std::vector<int> likeliest_days(const Sheet& sheet, const DateCells& cells) {
  std::vector<std::vector<int>> readings = date_readings(sheet, cells);
  if (readings.size() == 1) return std::move(readings.front());
  const TableOptions::Period told = sheet.options().period;
  std::vector<std::size_t> monthly;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const std::vector<int> days = distinct_days(readings[i]);
    if (days.size() < 2 || spacing_of(days).period != TotalPeriod{1, true}) continue;
    const bool years = civil_date(days.front()).year != civil_date(days.back()).year;
    if (told == TableOptions::Period::month ||
        (told == TableOptions::Period::detect &&
         (years || unit_in_heading(cells.heading) == PeriodLabel::Unit::month)))
      monthly.push_back(i);
  }
  if (monthly.size() == 1) return std::move(readings[monthly.front()]);
  const auto i = std::ranges::mismatch(readings[0], readings[1]).in1 - readings[0].begin();
  sheet.fail(cells.places[i].row, cells.places[i].column,
             fmt::format("{} could be {} or {}; settle it with --date-order dmy, mdy or ymd",
                         quoted_cell(cells.text(cells.places[i])), iso_date(readings[0][i]),
                         iso_date(readings[1][i])));
}

TotalPeriod period_of_dates(const Sheet& sheet, const DateCells& cells,
                            const std::vector<int>& days) {
  using Period = TableOptions::Period;
  if (const Period told = sheet.options().period; told != Period::detect)
    return {told == Period::week ? 7 : 1, told == Period::month};
  const auto [period, sure] = spacing_of(days);
  const auto heading = unit_in_heading(cells.heading);
  const auto named = period.months ? PeriodLabel::Unit::month : PeriodLabel::Unit::week;
  if (sure || heading == named) return period;
  throw InputError(
      fmt::format("{0}: dates such as {1} and {2} are about a {3} apart. Give --period {3} if each "
                  "figure totals a {3}, or --period day if these are single days' orders",
                  sheet.name(), iso_date(days[0]), iso_date(days[1]), word_for(named)));
}

/// Periods of equal length or of calendar months, from the one of the first day to that of the
/// last.
std::vector<int> even_starts(const TotalPeriod& period, int first, int last) {
  std::vector<int> starts{period.months ? first_day_of_month(month_number(first)) : first};
  while (starts.back() <= last)
    starts.push_back(period.months ? first_day_of_month(month_number(starts.back()) + period.count)
                                   : starts.back() + period.count);
  return starts;
}

PlacedCells placed(Timeline timeline, std::vector<int> days) {
  for (int& day : days)
    day =
        static_cast<int>(std::ranges::upper_bound(timeline.starts, day) - timeline.starts.begin()) -
        1;
  return {std::move(timeline), std::move(days)};
}

PlacedCells place_dates(const Sheet& sheet, const DateCells& cells) {
  std::vector<int> days = likeliest_days(sheet, cells);
  require_usable_span(sheet, cells, days);
  const std::vector<int> distinct = distinct_days(days);
  const TotalPeriod period = period_of_dates(sheet, cells, distinct);

  if (!period.months && !period.is_day()) {
    const int usual = usual_weekday(distinct);
    const int to_start =
        any_listed(" end ending ended ", words_of(cells.heading)) ? period.count - 1 : 0;
    for (int& day : days) day += (usual - weekday_of(day) + 10) % 7 - 3 - to_start;
  }
  const auto [first, last] = std::ranges::minmax(days);
  Timeline timeline{period, even_starts(period, first, last)};
  const auto is_no_month = [](int day, int next) { return next - day < 26 || next - day > 36; };
  if (period.months && timeline.size() != std::ssize(distinct) &&
      std::ranges::adjacent_find(distinct, is_no_month) == distinct.end()) {
    timeline.starts = distinct;  // fiscal months
    timeline.starts.push_back(last + (last - first) / (static_cast<int>(distinct.size()) - 1));
  }
  PlacedCells result = placed(std::move(timeline), std::move(days));
  if (4 * distinct_days(result.periods).size() < 3 * distinct.size()) {
    throw InputError(
        fmt::format("{0}: has several dates in a {1}, so a figure cannot be the total of one; "
                    "leave out --period {1}, or give --period day",
                    sheet.name(), period.name()));
  }
  return result;
}

}  // namespace

std::string TotalPeriod::name() const {
  if (months)
    return count == 1    ? "month"
           : count == 3  ? "quarter"
           : count == 12 ? "year"
                         : fmt::format("{} months", count);
  return count == 1 ? "day" : count == 7 ? "week" : fmt::format("{} weeks", count / 7);
}

std::string Timeline::label(int index) const {
  return dated ? iso_date(starts[index]) : fmt::format("period {} of the {}", index + 1, size());
}

PlacedCells read_timeline(const Sheet& sheet, const DateCells& cells) {
  const std::string first_text = cells.text(cells.places.front());
  if (looks_like_date(first_text, true) || !period_label(first_text, true))
    return place_dates(sheet, cells);
  LabelledPeriods labels = read_labels(sheet, cells);
  require_usable_span(sheet, cells, labels.first_days);
  const auto [first, last] = std::ranges::minmax(labels.first_days);
  return placed({labels.period, even_starts(labels.period, first, last), labels.dated},
                std::move(labels.first_days));
}

}  // namespace selsp
