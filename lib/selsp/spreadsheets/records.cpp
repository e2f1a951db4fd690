#include "selsp/spreadsheets/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"

namespace selsp {
namespace {

/// Splits text into records as RFC 4180 does, but lets a quote stand within an unquoted cell.
class RecordReader {
 public:
  RecordReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

  [[nodiscard]] bool done() const { return at_ >= text_.size(); }

  /// Fills the first cells of `cells`, and returns how many.
  std::size_t read(std::vector<RawCell>& cells) {
    for (std::size_t count = 1;; ++count) {
      if (cells.size() < count) cells.emplace_back();
      read_cell(cells[count - 1].text);
      const char end = done() ? '\n' : text_[at_];
      ++at_;
      if (end == separator_ && count <= max_table_columns) continue;
      if (end == '\r' && !done() && text_[at_] == '\n') ++at_;
      ++line;
      return count;
    }
  }

  std::uint32_t line = 1;
  bool broken_quote = false;

 private:
  void read_cell(std::string& cell) {
    cell.clear();
    while (!done() && text_[at_] == ' ') ++at_;
    const bool quoted = !done() && text_[at_] == '"';
    const std::uint32_t first_line = line;
    if (quoted) read_quoted(cell);
    const std::size_t start = at_;
    while (!done() && text_[at_] != separator_ && text_[at_] != '\n' && text_[at_] != '\r') ++at_;
    const std::string_view rest = text_.substr(start, at_ - start);
    // A stray quote would else swallow the rows up to the next one.
    if (quoted && line > first_line && !trimmed(rest).empty()) broken_quote = true;
    cell += rest;
  }

  void read_quoted(std::string& cell) {
    for (++at_; !done(); ++at_) {
      if (text_[at_] == '"') {
        ++at_;
        if (done() || text_[at_] != '"') return;
      }
      line += text_[at_] == '\n' ? 1 : 0;
      if (text_[at_] != '\r') cell += text_[at_];
    }
    broken_quote = true;
  }

  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
};

/// The one that splits most of the first rows, and the most of them alike. A comma comes last among
/// equals, since it may be a decimal mark.
char detect_separator(std::string_view text) {
  constexpr int rows_looked_at = 200;
  char best = ',';
  int best_score = 0;
  std::vector<RawCell> cells;
  for (const char separator : {'\t', ';', '|', ','}) {
    RecordReader reader(text.substr(0, 1 << 22), separator);
    std::map<std::size_t, int> rows_by_width;
    int split = 0;
    int alike = 0;
    for (int row = 0; row < rows_looked_at && !reader.done(); ++row) {
      const std::size_t width = reader.read(cells);
      if (width == 1) continue;
      ++split;
      alike = std::max(alike, ++rows_by_width[width]);
    }
    if (2 * split + alike > best_score)
      std::tie(best, best_score) = std::pair(separator, 2 * split + alike);
  }
  return best;
}

}  // namespace

char read_records(std::string_view utf8, const std::string& file_name, const RowSink& sink) {
  const std::string first_line =
      lower_case(trimmed(utf8.substr(0, std::min<std::size_t>(utf8.find('\n'), 20))));
  const bool declared = first_line.starts_with("sep=") && first_line.size() > 4;
  const char separator = declared ? first_line[4] : detect_separator(utf8);
  RecordReader reader(utf8, separator);
  std::vector<RawCell> cells;
  if (declared) reader.read(cells);
  while (!reader.done()) {
    const std::uint32_t line = reader.line;
    const std::size_t width = reader.read(cells);
    if (reader.broken_quote)
      throw InputError(fmt::format("{}:{}: a quote is not closed", file_name, line));
    sink(std::span(cells).first(width), line);
  }
  return separator;
}

}  // namespace selsp
