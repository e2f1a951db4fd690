#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/spreadsheets/table_options.hpp"

namespace selsp {

/// The cells of a CSV file with any usual separator, trimmed. Empty rows and comments are left out.
class Sheet {
 public:
  static constexpr double max_bytes = 500e6;
  static constexpr std::size_t max_cells = 100'000'000;
  static constexpr std::size_t max_columns = 50'000;
  /// A header is looked for among so many rows.
  static constexpr std::size_t most_title_rows = 50;

  /// Throws InputError, also for a workbook. `options` must outlive the sheet.
  static Sheet load(const std::filesystem::path& path, const TableOptions& options);
  Sheet(std::string_view utf8, std::string file_name, const TableOptions& options);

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
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const TableOptions& options() const { return *options_; }

  /// The rows below a header, without totals and repeats of the header. Throws InputError if there
  /// are none, or if one has more cells than the header.
  [[nodiscard]] std::vector<std::size_t> rows_below(std::size_t header) const;

  /// Whether some of these cells of a column are filled, and none with a digit: remarks, say.
  [[nodiscard]] bool holds_words(const std::vector<std::size_t>& rows, std::size_t column) const;

  /// "file:line"
  [[nodiscard]] std::string place(std::size_t row) const;
  [[noreturn]] void fail(std::size_t row, std::size_t column, std::string_view cause) const;
  void warn(const std::string& message) const;

 private:
  void add_row(const std::vector<std::string>& cells, std::size_t width, std::uint32_t line);

  std::string name_;
  const TableOptions* options_;
  char separator_ = ',';
  std::string text_;  ///< All cells, one after the other.
  std::vector<std::uint32_t> cell_starts_{0};
  std::vector<std::uint32_t> row_starts_{0};
  std::vector<std::uint32_t> lines_;
};

/// Whether a label heads a row or column of sums.
bool means_total(std::string_view label);

/// A user's text for a message: in quotes, and cut short if it is long.
std::string quoted_cell(std::string_view text);

}  // namespace selsp
