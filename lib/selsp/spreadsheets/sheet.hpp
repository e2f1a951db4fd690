#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/spreadsheets/records.hpp"
#include "selsp/spreadsheets/table_options.hpp"

namespace selsp {

struct CellPlace {
  std::size_t row = 0;
  std::size_t column = 0;
};

/// The cells of a CSV file or of a workbook's sheet, trimmed. Empty rows and comments are left out.
class Sheet {
 public:
  static constexpr double max_bytes = 500e6;
  static constexpr std::size_t max_cells = 100'000'000;
  /// A header is looked for among so many rows.
  static constexpr std::size_t most_title_rows = 50;

  /// Throws InputError. `options` must outlive the sheet.
  static Sheet load(const std::filesystem::path& path, const TableOptions& options, TableKind kind);
  Sheet(std::string_view csv, std::string file_name, const TableOptions& options);

  [[nodiscard]] std::size_t rows() const { return lines_.size(); }
  /// Up to the last cell that is not empty.
  [[nodiscard]] std::size_t width(std::size_t row) const {
    return row_starts_[row + 1] - row_starts_[row];
  }
  /// Empty beyond the row's width.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const std::size_t index = row_starts_[row] + column;
    return std::string_view(text_).substr(cell_starts_[index],
                                          cell_starts_[index + 1] - cell_starts_[index]);
  }
  /// Whether a workbook stores the cell as a number.
  [[nodiscard]] bool is_number(std::size_t row, std::size_t column) const {
    return column < width(row) && numbers_[row_starts_[row] + column];
  }
  /// 0 for a workbook.
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const TableOptions& options() const { return *options_; }

  /// The rows below a header, without totals, notes and repeats of the header. Throws InputError if
  /// there are none, or if one has more cells than the header.
  [[nodiscard]] std::vector<std::size_t> rows_below(std::size_t header) const;
  /// Whether some of these cells of a column are filled, and none with a digit: remarks, say.
  [[nodiscard]] bool holds_words(const std::vector<std::size_t>& rows, std::size_t column) const;

  /// "file:line"
  [[nodiscard]] std::string place(std::size_t row) const;
  [[noreturn]] void fail(std::size_t row, std::size_t column, std::string_view cause) const;
  void warn(const std::string& message) const;
  /// Tells the options' `readings` how the sheet was understood.
  void report(TableReading reading) const;

 private:
  Sheet(std::string file_name, const TableOptions& options)
      : name_(std::move(file_name)), options_(&options) {}

  void read_csv(std::string_view text);
  void read_workbook(std::string_view bytes);
  void add_row(std::span<const RawCell> cells, std::uint32_t line);

  std::string name_;
  std::string sheet_name_;
  const TableOptions* options_;
  TableKind kind_ = TableKind::products;
  char separator_ = 0;
  std::string text_;  ///< All cells, one after the other.
  std::vector<std::uint32_t> cell_starts_{0};
  std::vector<bool> numbers_;
  std::vector<std::uint32_t> row_starts_{0};
  std::vector<std::uint32_t> lines_;
  /// Of the first rows, with the empty cells at their ends.
  std::vector<std::size_t> written_widths_;
};

/// Whether a label heads a row or column of sums.
bool means_total(std::string_view label);
/// A user's text for a message: in quotes, and cut short if it is long.
std::string quoted_cell(std::string_view text);
/// Several of them: "'A', 'B', 'C' and 4 more".
std::string quoted_cells(const std::vector<std::string>& texts);
/// "A" for 0, as a spreadsheet heads it.
std::string column_letters(std::size_t column);

}  // namespace selsp
