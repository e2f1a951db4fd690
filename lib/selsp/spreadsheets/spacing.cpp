#include "selsp/spreadsheets/spacing.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "selsp/core/calendar.hpp"

namespace selsp {
namespace {

std::vector<int> gaps_of(const std::vector<int>& values) {
  std::vector<int> gaps;
  for (std::size_t i = 1; i < values.size(); ++i) gaps.push_back(values[i] - values[i - 1]);
  return gaps;
}

double share_within(const std::vector<int>& values, int low, int high) {
  const auto count =
      std::ranges::count_if(values, [&](int value) { return value >= low && value <= high; });
  return static_cast<double>(count) / static_cast<double>(values.size());
}

/// The months' firsts or lasts, perhaps moved to a working day, or one day of each.
std::optional<Spacing> as_months(const std::vector<int>& days) {
  std::vector<int> months;
  std::vector<int> from_start;
  std::vector<int> to_end;
  for (const int day : days) {
    months.push_back(month_number(day));
    from_start.push_back(day - first_day_of_month(months.back()));
    to_end.push_back(first_day_of_month(months.back() + 1) - 1 - day);
  }
  const std::vector<int> gaps = gaps_of(months);
  const auto all_within = [](const std::vector<int>& values, int low, int high) {
    return share_within(values, low, high) == 1;
  };
  const bool at_edges = all_within(from_start, 0, 0) || all_within(to_end, 0, 0);
  const bool alike = all_within(from_start, from_start[0], from_start[0]);
  const bool near_edges = all_within(from_start, 0, 3) || all_within(to_end, 0, 3);
  if (std::ranges::min(gaps) == 0 || !(alike || near_edges)) return std::nullopt;
  if (!at_edges && (days.size() < 3 || (!alike && share_within(gaps, 1, 1) < 0.5)))
    return std::nullopt;
  const bool longer =
      all_within(gaps, gaps[0], gaps[0]) && (gaps[0] == 3 || gaps[0] == 6 || gaps[0] == 12);
  return Spacing{{longer ? gaps[0] : 1, true}, at_edges || alike || days.size() > 3};
}

/// Mostly one weekday; a holiday or a new year may move a date.
std::optional<Spacing> as_weeks(const std::vector<int>& days) {
  std::vector<int> weekdays(days.size());
  std::ranges::transform(days, weekdays.begin(), weekday_of);
  const int usual = usual_weekday(days);
  if (share_within(weekdays, usual, usual) < 0.8) return std::nullopt;
  const std::vector<int> gaps = gaps_of(days);
  const bool even = share_within(gaps, gaps[0], gaps[0]) == 1;
  if (even && days.size() > 2 && gaps[0] <= 28) return Spacing{{gaps[0]}};
  // Fiscal months of four and five weeks.
  if (share_within(gaps, 28, 35) == 1 && days.size() > 2) return Spacing{{1, true}, false};
  if (std::ranges::min(gaps) > 7 && days.size() < 4) return std::nullopt;
  return Spacing{{7}, days.size() > 2 && share_within(gaps, 6, 8) >= (days.size() > 5 ? 0.2 : 0.5)};
}

}  // namespace

Spacing spacing_of(const std::vector<int>& days) {
  const std::vector<int> gaps = gaps_of(days);
  if (share_within(gaps, 1, 4) > 0.1) return {};
  const std::optional<Spacing> months = as_months(days);
  const std::optional<Spacing> weeks = as_weeks(days);
  if (months && (months->sure || !weeks)) return *months;
  if (weeks) return *weeks;
  if (days.size() > 3 && share_within(gaps, 26, 36) >= 0.7) return {{1, true}, false};
  if (days.size() > 3 && share_within(gaps, 6, 8) >= 0.7) return {{7}, false};
  return {};
}

int usual_weekday(const std::vector<int>& days) {
  std::array<int, 7> counts{};
  for (const int day : days) ++counts[weekday_of(day)];
  return static_cast<int>(std::ranges::max_element(counts) - counts.begin());
}

}  // namespace selsp
