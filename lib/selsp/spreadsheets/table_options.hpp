#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "selsp/core/output.hpp"
#include "selsp/spreadsheets/table_reading.hpp"

namespace selsp {

/// Settles what a spreadsheet's file leaves open. Nothing need be given for an unambiguous one.
struct TableOptions {
  enum class Decimal { detect, point, comma };
  enum class DateOrder { detect, day_first, month_first, year_first };
  enum class Period { detect, day, week, month };
  enum class Layout { detect, long_table, wide_table };
  using Pairs = std::vector<std::pair<std::string, std::string>>;

  /// A key and the header of its column, for headers that are not recognised.
  Pairs columns;
  Decimal decimal = Decimal::detect;
  DateOrder date_order = DateOrder::detect;
  /// Of a file that is not Unicode, as iconv names it. Empty: Windows-1252.
  std::string encoding;
  /// The machine's working hours, to convert hours and minutes to days.
  std::optional<double> hours_per_day;
  /// Told of whatever is skipped or assumed.
  std::function<void(const std::string&)> warn;
  /// If set, it is given every file that is read.
  InputFiles* inputs = nullptr;
  /// If set, it is told how each table was understood.
  std::vector<TableReading>* readings = nullptr;

  // Of a history.
  Period period = Period::detect;  ///< What one row or column totals.
  Layout layout = Layout::detect;
  /// A product's key and the unit of its column, where the table names none.
  Pairs units;
  std::string changeover_unit;
  /// A kind of table and its sheet in a workbook. An empty kind stands for all.
  Pairs sheets;
};

// The words for the values of these options, in their order.
const std::vector<std::string>& decimal_words();
const std::vector<std::string>& date_order_words();
const std::vector<std::string>& period_words();
const std::vector<std::string>& layout_words();

/// The first value for a key; empty if there is none.
std::string value_for(const TableOptions::Pairs& pairs, const std::string& key);

/// Makes sure that no option was ignored. Throws InputError for a column that no table has, and
/// warns of an option for a kind of table that was not read.
void review_options(const TableOptions& options, const std::vector<TableReading>& readings);

}  // namespace selsp
