#pragma once

#include <string>
#include <variant>
#include <vector>

namespace selsp {

/// Figures to be written out, as CSV, text or HTML.
struct DataTable {
  /// Empty, a number, or text.
  using Cell = std::variant<std::monostate, double, std::string>;

  std::string name;  ///< Of its file.
  std::string title;
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;
};

/// A number if all of the text is one.
DataTable::Cell cell_from(const std::string& text);
/// Numbers get so many significant digits, and whole ones all theirs.
std::string cell_text(const DataTable::Cell& cell, int digits);

std::vector<std::string> row_text(const std::vector<DataTable::Cell>& row, int digits);
/// How many columns there are up to the last that holds text.
std::size_t text_columns(const DataTable& table);

std::string to_csv(const DataTable& table);

}  // namespace selsp
