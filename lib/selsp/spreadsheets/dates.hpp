#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

/// Where a history says when.
struct DateCells {
  std::vector<CellPlace> places;
  /// A place's date or period in full. The year may come from another column, say.
  std::function<std::string(const CellPlace&)> text;
  std::string heading;
  /// Each place stands for a period of its own, as in a wide table.
  bool one_each = false;
};

/// Whether the text is a date in some order of day, month and year. A spreadsheet's serial number
/// counts only if `serials` is set.
bool looks_like_date(std::string_view text, bool serials);

/// Days since 1970 for these cells; a time of day is ignored. There is more than one reading if all
/// of them together leave open whether the day or the month comes first. Throws InputError if one
/// is no date.
std::vector<std::vector<int>> date_readings(const Sheet& sheet, const DateCells& cells);

/// 1 to 12 for the name of a month, in lower case, or the start of one; else 0.
int month_named(const std::string& word);
bool is_weekday_name(const std::string& word);

}  // namespace selsp
