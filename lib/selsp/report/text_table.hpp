#pragma once

#include <string>
#include <vector>

namespace selsp {

/// Columns for a terminal.
class TextTable {
 public:
  /// The first `text_columns` are set flush left, the others flush right.
  explicit TextTable(std::vector<std::string> header, std::size_t text_columns = 1)
      : rows_{std::move(header)}, text_columns_(text_columns) {}

  void add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }
  [[nodiscard]] std::string str() const;

 private:
  std::vector<std::vector<std::string>> rows_;
  std::size_t text_columns_;
};

/// With line breaks between its words, for a terminal.
std::string wrapped(std::string text);

/// With the decimals that show five digits of `scale`, so that a column lines up.
std::string format_like(double value, double scale);
std::string format_percent(double fraction, int decimals = 1);

}  // namespace selsp
