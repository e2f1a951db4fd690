#include "selsp/formats/data_table.hpp"

#include <cmath>

#include "selsp/core/text.hpp"
#include "selsp/formats/csv.hpp"

namespace selsp {

DataTable::Cell cell_from(const std::string& text) {
  if (const auto number = plain_number(text)) return *number;
  return text;
}

std::string cell_text(const DataTable::Cell& cell, int digits) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  const auto* number = std::get_if<double>(&cell);
  if (number == nullptr || !std::isfinite(*number)) return "";
  return rounded_text(*number, digits);
}

std::vector<std::string> row_text(const std::vector<DataTable::Cell>& row, int digits) {
  std::vector<std::string> texts;
  texts.reserve(row.size());
  for (const DataTable::Cell& cell : row) texts.push_back(cell_text(cell, digits));
  return texts;
}

std::size_t text_columns(const DataTable& table) {
  std::size_t count = table.rows.empty() ? 0 : table.columns.size();
  while (count > 0 && !std::holds_alternative<std::string>(table.rows[0][count - 1])) --count;
  return count;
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
  return std::string(csv_start({csv})) + csv;
}

}  // namespace selsp
