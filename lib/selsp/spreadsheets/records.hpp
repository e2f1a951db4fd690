#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace selsp {

/// A cell as its file has it.
struct RawCell {
  std::string text;
  /// A workbook stores it as a number, so its point is a decimal point.
  bool is_number = false;
};

/// Takes the rows of a table, each with its line in the file.
using RowSink = std::function<void(std::span<const RawCell>, std::uint32_t line)>;

inline constexpr std::size_t max_table_columns = 50'000;

/// Reads CSV with any usual separator, which it returns. A row that is too wide is cut one cell
/// past the limit. Throws InputError, naming `file_name`, if a quote is not closed.
char read_records(std::string_view utf8, const std::string& file_name, const RowSink& sink);

}  // namespace selsp
