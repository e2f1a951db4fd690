#include "selsp/spreadsheets/table_reading.hpp"

#include <fmt/ranges.h>

#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

std::string describe(const TableReading& reading) {
  std::vector<std::string> columns;
  columns.reserve(reading.columns.size());
  for (const TableReading::Column& column : reading.columns)
    columns.push_back(column.key + " = " + describe(column));
  return columns.empty() ? reading.layout
                         : fmt::format("{} ({})", reading.layout, fmt::join(columns, ", "));
}

std::string describe(const TableReading::Column& column) {
  if (column.header.empty())
    return column.unit.empty() ? "the column without a header" : column.unit;
  return quoted_cell(column.header) + (column.unit.empty() ? "" : ", " + column.unit);
}

}  // namespace selsp
