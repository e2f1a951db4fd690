#include "selsp/io/data_table.hpp"

#include <fmt/format.h>

#include <cmath>

#include "selsp/core/text.hpp"
#include "selsp/io/csv.hpp"

namespace selsp {

DataTable::Cell cell_from(const std::string& text) {
  if (const auto number = plain_number(text)) return *number;
  return text;
}

std::string cell_text(const DataTable::Cell& cell, int digits) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  const auto* number = std::get_if<double>(&cell);
  if (number == nullptr || !std::isfinite(*number)) return "";
  const double size = std::abs(*number);
  if (size < 1e16 && (*number == std::floor(*number) || size >= std::pow(10, digits - 1)))
    return fmt::format("{:.0f}", *number + 0.0);
  return fmt::format("{:.{}g}", *number, digits);
}

std::string to_csv(const DataTable& table) {
  constexpr int digits = 8;
  std::string csv;
  const auto add_row = [&](const std::vector<DataTable::Cell>& row) {
    for (const DataTable::Cell& cell : row) {
      if (&cell != row.data()) csv += ',';
      const std::string text = cell_text(cell, digits);
      csv += std::holds_alternative<std::string>(cell) ? csv_text(text) : text;
    }
    csv += '\n';
  };
  add_row({table.columns.begin(), table.columns.end()});
  for (const auto& row : table.rows) add_row(row);
  return csv;
}

}  // namespace selsp
