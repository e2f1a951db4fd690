#pragma once

#include <optional>
#include <vector>

#include "selsp/spreadsheets/dates.hpp"
#include "selsp/spreadsheets/product_names.hpp"
#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

/// Where a sheet has its dates, products and quantities.
struct HistoryLayout {
  enum class Kind { long_table, product_columns, period_columns };

  Kind kind = Kind::long_table;
  std::size_t header = 0;
  std::vector<std::size_t> rows;
  /// One for each row, or for each of `columns`, or for each of those in each row.
  DateCells dates;
  /// A long table without it is of one product, which is named after the quantity's heading.
  std::optional<std::size_t> name;
  /// In a long table without it, each row is one unit.
  std::optional<std::size_t> quantity;
  /// Of the products, or of the periods.
  std::vector<std::size_t> columns;
  TableReading reading;
};

/// Goes by the options, then the headings, then the values, among them the names that are `known`
/// (which may be null). Throws InputError, with the flag for each reading, if several remain.
HistoryLayout find_layout(const Sheet& sheet, const ProductNames* known);

}  // namespace selsp
