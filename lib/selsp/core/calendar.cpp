#include "selsp/core/calendar.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <ctime>

namespace selsp {

CivilDate civil_date(int day) {
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day))};
  return {static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day()))};
}

std::optional<int> day_number(const CivilDate& date) {
  if (date.year < 1 || date.year > 9999 || date.month < 1 || date.month > 12 || date.day < 1 ||
      date.day > 31)
    return std::nullopt;
  const auto checked = std::chrono::year(date.year) / date.month / date.day;
  if (!checked.ok()) return std::nullopt;
  return static_cast<int>(std::chrono::sys_days(checked).time_since_epoch().count());
}

int month_number(int day) {
  const CivilDate date = civil_date(day);
  return 12 * date.year + date.month - 1;
}

int first_day_of_month(int month) {
  return day_number({month / 12, month % 12 + 1, 1}).value_or(0);
}

int first_day_of_week(int year, int week) {
  const int in_first_week = first_day_of_month(12 * year) + 3;
  return in_first_week - weekday_of(in_first_week) + 7 * (week - 1);
}

int weekday_of(int day) { return ((day + 3) % 7 + 7) % 7; }

std::string iso_date(int day) {
  const CivilDate date = civil_date(day);
  return fmt::format("{}-{:02}-{:02}", date.year, date.month, date.day);
}

std::string short_date(int day) {
  constexpr std::array months{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                              "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const CivilDate date = civil_date(day);
  return fmt::format("{} {} {}", weekday_name(weekday_of(day)).substr(0, 3), date.day,
                     months.at(date.month - 1));
}

int today() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  return day_number({local.tm_year + 1900, local.tm_mon + 1, local.tm_mday}).value_or(0);
}

std::string weekday_name(int weekday) {
  constexpr std::array names{"Monday", "Tuesday",  "Wednesday", "Thursday",
                             "Friday", "Saturday", "Sunday"};
  return names.at(weekday);
}

}  // namespace selsp
