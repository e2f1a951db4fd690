#pragma once

#include <optional>
#include <vector>

#include "selsp/spreadsheets/column_evidence.hpp"
#include "selsp/spreadsheets/dates.hpp"

namespace selsp {

// Where a history has its dates: down a column, or across its header.

/// The header above a column of dates or periods.
std::optional<std::size_t> header_above_dates(const Sheet& sheet);

struct DatesDown {
  DateCells cells;
  /// The date's, and those of a year or a month that complete it.
  std::vector<std::size_t> columns;
  /// Rows without a date, which take that of the row above.
  std::size_t continued = 0;
};

/// Throws InputError if several columns could be the date.
DatesDown dates_down(const Sheet& sheet, std::size_t header, const std::vector<std::size_t>& rows,
                     const std::vector<TableColumn>& columns);

struct DatesAcross {
  std::size_t header = 0;
  std::vector<std::size_t> columns;
  /// What makes labels of headings that are bare numbers.
  std::string prefix;
};

/// With `numbered`, years and periods 1, 2, 3 count too.
std::optional<DatesAcross> dates_across(const Sheet& sheet, bool numbered);

}  // namespace selsp
