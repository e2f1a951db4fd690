#pragma once

#include <string>
#include <vector>

namespace selsp {

enum class TableKind { products, history, changeovers, changeover_costs, stock, policy };

/// Their names, in that order.
inline const std::vector<std::string>& table_kind_words() {
  static const std::vector<std::string> words{"products",         "history", "changeovers",
                                              "changeover_costs", "stock",   "policy"};
  return words;
}

/// How a table was understood, for the user to check.
struct TableReading {
  struct Column {
    std::string key;
    std::string header;
    std::string unit;        ///< In which its figures were taken, if they have one.
    bool mapped = false;     ///< The options chose it.
    bool unit_told = false;  ///< The options gave its unit.
  };

  std::string layout;
  std::vector<Column> columns;
  std::vector<std::string> keys;  ///< That the table could have had columns for.
  std::string period;             ///< Of a history.
  // The sheet fills these in.
  TableKind kind = TableKind::products;
  std::string file;
  std::string sheet;  ///< Of a workbook.
};

/// "a row for each date and product: date = 'Day', name = 'SKU', quantity = 'Sold'"
std::string describe(const TableReading& reading);
/// "'Setup' in min"
std::string describe(const TableReading::Column& column);

}  // namespace selsp
