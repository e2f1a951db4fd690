#pragma once

#include <optional>
#include <string>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Turns a plant's times into dates and times of day. The machine works one stretch each day.
class WorkClock {
 public:
  /// Times of day are in hours from midnight.
  struct Start {
    int day = 0;                       ///< Counted from 1970.
    std::optional<double> time;        ///< Default: when that day's work begins.
    std::optional<double> first_hour;  ///< Of work on every day. Default: 6, or earlier if need be.
  };

  /// Throws InputError if the plant's time unit is none of the calendar's.
  WorkClock(const Plant& plant, const Start& start);

  [[nodiscard]] double day_length() const { return day_length_; }
  [[nodiscard]] double hours_per_day() const { return hours_; }
  [[nodiscard]] double first_hour() const { return first_hour_; }
  /// Now, on the clock of a simulated line.
  [[nodiscard]] double line_time() const { return line_time_; }
  /// When a working day begins, from now; 0 is today.
  [[nodiscard]] double day_start(int index) const { return (index - day_share_) * day_length_; }
  [[nodiscard]] int day(int index) const { return day_ + index; }
  [[nodiscard]] bool is_rest_day(int index) const;

  struct Moment {
    int day = 0;
    int minute = 0;

    /// "2025-03-03 06:30"
    [[nodiscard]] std::string iso() const;
    /// "Mon 3 Mar 06:30"
    [[nodiscard]] std::string text() const;
  };

  /// For a time from now. One between two working days is the first's close if it is an `end`.
  [[nodiscard]] Moment at(double time, bool end) const;

 private:
  double day_length_;
  double hours_;
  double first_hour_;
  int days_per_week_;
  int day_;
  double day_share_ = 0;  ///< Of today's work, which has gone.
  double line_time_ = 0;
};

/// A span of the machine's time: "1 h 30 min" where the plant has hours, and else in its own unit.
std::string duration_text(const Plant& plant, double time);

}  // namespace selsp
