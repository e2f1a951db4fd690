#pragma once

#include <optional>
#include <string>

namespace selsp {

// A day is the number of days since 1 January 1970.

struct CivilDate {
  int year = 1970;
  int month = 1;
  int day = 1;
};

CivilDate civil_date(int day);
/// Nothing if there is no such date.
std::optional<int> day_number(const CivilDate& date);

/// Months since January of the year 0.
int month_number(int day);
int first_day_of_month(int month);
/// The Monday of a week as ISO 8601 counts them.
int first_day_of_week(int year, int week);
/// 0 for Monday.
int weekday_of(int day);

/// "2024-03-31"
std::string iso_date(int day);
/// "Sun 31 Mar"
std::string short_date(int day);
/// By the system's clock and time zone.
int today();
/// "Monday" for 0.
std::string weekday_name(int weekday);

}  // namespace selsp
