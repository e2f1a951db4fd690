#pragma once

#include <string>
#include <vector>

#include "selsp/spreadsheets/dates.hpp"

namespace selsp {

/// What one figure of a history totals: so many days, or so many calendar months.
struct TotalPeriod {
  int count = 1;
  bool months = false;

  /// "day", "week", "month", "4 weeks"
  [[nodiscard]] std::string name() const;
  [[nodiscard]] double mean_days() const { return months ? count * 365.0 / 12 : count; }
  [[nodiscard]] bool is_day() const { return count == 1 && !months; }
  bool operator==(const TotalPeriod&) const = default;
};

/// The periods of a history, without gaps.
struct Timeline {
  static constexpr int max_days = 36'600;

  TotalPeriod period;
  /// The first day of each, and the day after the last, counted from 1970.
  std::vector<int> starts;
  /// False if the file gives no year, so that these days are made up.
  bool dated = true;

  [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] int days() const { return starts.back() - starts.front(); }
  [[nodiscard]] int days_in(int index) const { return starts[index + 1] - starts[index]; }
  /// A period for a message: its first day, or its place.
  [[nodiscard]] std::string label(int index) const;
};

struct PlacedCells {
  Timeline timeline;
  std::vector<int> periods;  ///< One for each cell.
};

/// Finds the period from the cells' labels or their dates' spacing, unless the options give it.
/// Throws InputError if two readings remain, or the options contradict the cells.
PlacedCells read_timeline(const Sheet& sheet, const DateCells& cells);

}  // namespace selsp
