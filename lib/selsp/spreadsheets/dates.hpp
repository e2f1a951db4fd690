#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

struct CellPlace {
  std::size_t row = 0;
  std::size_t column = 0;
};

/// Whether the text is a date in some order of day, month and year. A spreadsheet's serial number
/// counts only if `serials` is set.
bool looks_like_date(std::string_view text, bool serials);

/// Days since 1970 for these cells; a time of day is ignored. Throws InputError if one is no date,
/// or if all of them together leave open whether the day or the month comes first.
std::vector<int> read_dates(const Sheet& sheet, const std::vector<CellPlace>& cells);

/// "2024-03-31"
std::string iso_date(int day);
/// 0 for Monday.
int weekday_of(int day);

}  // namespace selsp
