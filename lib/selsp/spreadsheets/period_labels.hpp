#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace selsp {

/// A period by its name: "Sep-24", "01/2025", "2025-W09", "Q1 2025", "Week 9".
struct PeriodLabel {
  enum class Unit {
    unmarked,  ///< Such as "2025-09": a month, unless something says otherwise.
    unknown,   ///< Such as "Period 9".
    day,
    week,
    month,
    quarter,
    year
  };

  Unit unit = Unit::unmarked;
  std::optional<int> year;
  int number = 1;
  /// Its two-digit year might be a day instead.
  bool short_year = false;
};

/// Digits alone count only as in "202509", and only if `digits_alone` is set.
std::optional<PeriodLabel> period_label(std::string_view text, bool digits_alone);

/// The unit that a heading such as "Fiscal week" or "Monat" names.
std::optional<PeriodLabel::Unit> unit_in_heading(std::string_view heading);
/// A word that `period_label` takes for the unit.
std::string word_for(PeriodLabel::Unit unit);

}  // namespace selsp
