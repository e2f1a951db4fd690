#include "selsp/plant/work_clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/calendar.hpp"
#include "selsp/core/error.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/plant/time_units.hpp"

namespace selsp {
namespace {

double known_day_length(PlantSpec spec) {
  spec.hours_per_day = spec.hours_per_day.value_or(24);
  if (const auto length = day_length(spec)) return *length;
  throw InputError(fmt::format(
      "dates need a time_unit of the calendar, such as day or h, and the plant has '{}'",
      spec.time_unit));
}

}  // namespace

WorkClock::WorkClock(const Plant& plant, const Start& start)
    : day_length_(known_day_length(
          {.time_unit = plant.spec().time_unit, .hours_per_day = plant.spec().hours_per_day})),
      hours_(plant.spec().hours_per_day.value_or(24)),
      first_hour_(start.first_hour.value_or(hours_ > 18 ? 0 : 6)),
      days_per_week_(plant.spec().days_per_week),
      day_(start.day) {
  double worked = start.time.value_or(first_hour_) - first_hour_;
  if (worked < 0 && worked + 24 < hours_) {  // in last night's shift
    worked += 24;
    day_ -= 1;
  }
  if (worked >= hours_) day_ += 1;
  day_share_ = worked >= hours_ ? 0 : std::max(0.0, worked) / hours_;
  line_time_ = ((plant.rests() ? weekday_of(day_) : 0) + day_share_) * day_length_;
}

bool WorkClock::is_rest_day(int index) const { return weekday_of(day_ + index) >= days_per_week_; }

WorkClock::Moment WorkClock::at(double time, bool end) const {
  constexpr int minutes_per_day = 1440;
  const double days = time / day_length_ + day_share_;
  const double whole = std::max(0.0, std::floor(days + (end ? -1e-7 : 1e-7)));
  const auto minute =
      static_cast<int>(std::lround(60 * (first_hour_ + std::max(0.0, days - whole) * hours_)));
  return {day_ + static_cast<int>(whole) + minute / minutes_per_day, minute % minutes_per_day};
}

std::string WorkClock::Moment::iso() const {
  return fmt::format("{} {:02}:{:02}", iso_date(day), minute / 60, minute % 60);
}

std::string WorkClock::Moment::text() const {
  return fmt::format("{} {:02}:{:02}", short_date(day), minute / 60, minute % 60);
}

std::string duration_text(const Plant& plant, double time) {
  const PlantSpec& spec = plant.spec();
  const auto day = day_length(spec);
  const double minutes = day && spec.hours_per_day ? 60 * *spec.hours_per_day * time / *day : 0;
  if (!(minutes >= 1 && minutes < 1e7)) return time_text(plant, time, 3);
  const long whole = std::lround(minutes);
  if (whole < 60) return fmt::format("{} min", whole);
  return whole % 60 == 0 ? fmt::format("{} h", whole / 60)
                         : fmt::format("{} h {} min", whole / 60, whole % 60);
}

}  // namespace selsp
