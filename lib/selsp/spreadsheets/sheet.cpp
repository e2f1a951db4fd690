#include "selsp/spreadsheets/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "selsp/core/error.hpp"
#include "selsp/core/files.hpp"
#include "selsp/core/text.hpp"

namespace selsp {
namespace {

/// Splits text into records as RFC 4180 does, but lets a quote stand within an unquoted cell.
class RecordReader {
 public:
  RecordReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

  [[nodiscard]] bool done() const { return at_ >= text_.size(); }

  /// Fills the first cells of `cells`, and returns how many.
  std::size_t read(std::vector<std::string>& cells) {
    for (std::size_t count = 1;; ++count) {
      if (cells.size() < count) cells.emplace_back();
      read_cell(cells[count - 1]);
      const char end = done() ? '\n' : text_[at_];
      ++at_;
      if (end == separator_ && count <= Sheet::max_columns) continue;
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
  std::vector<std::string> cells;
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

/// Undoes the two ways in which programs keep a spreadsheet from interpreting a cell.
std::string_view unprotected(std::string_view cell) {
  if (cell.size() > 2 && cell.starts_with("=\"") && cell.ends_with('"'))
    return cell.substr(2, cell.size() - 3);
  if (cell.starts_with('\'') && cell.substr(1, 1).find_first_of("=+-@") == 0) cell.remove_prefix(1);
  return cell;
}

std::string column_letters(std::size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) +
         static_cast<char>('A' + column % 26);
}

}  // namespace

Sheet Sheet::load(const std::filesystem::path& path, const TableOptions& options) {
  std::string bytes = read_file(path, max_bytes);
  if (options.inputs != nullptr) options.inputs->add(path);
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(
        fmt::format("{}: is a workbook, which selsp cannot read; save the sheet as CSV (UTF-8)",
                    path.string()));
  }
  const DecodedText decoded = decode(std::move(bytes), path, options.encoding);
  Sheet sheet(decoded.text, path.string(), options);
  if (decoded.guessed)
    sheet.warn("is not Unicode, and was read as Windows-1252; --encoding names another code page");
  return sheet;
}

Sheet::Sheet(std::string_view utf8, std::string file_name, const TableOptions& options)
    : name_(std::move(file_name)), options_(&options) {
  const std::string first_line =
      lower_case(trimmed(utf8.substr(0, std::min<std::size_t>(utf8.find('\n'), 20))));
  const bool declared = first_line.starts_with("sep=") && first_line.size() > 4;
  separator_ = declared ? first_line[4] : detect_separator(utf8);
  RecordReader reader(utf8, separator_);
  std::vector<std::string> cells;
  if (declared) reader.read(cells);
  while (!reader.done()) {
    const std::uint32_t line = reader.line;
    const std::size_t width = reader.read(cells);
    if (reader.broken_quote)
      throw InputError(fmt::format("{}:{}: a quote is not closed", name_, line));
    if (width > max_columns || cell_starts_.size() + width > max_cells) {
      throw TooLargeError(fmt::format("{}:{}: is past the limit of {} columns or {} cells", name_,
                                      line, describe_count(max_columns),
                                      describe_count(max_cells)));
    }
    add_row(cells, width, line);
  }
  if (rows() == 0) throw InputError(name_ + ": is empty");
}

void Sheet::add_row(const std::vector<std::string>& cells, std::size_t width, std::uint32_t line) {
  const auto blank = [](std::string_view cell) { return trimmed(cell).empty() || cell == "\x1A"; };
  while (width > 0 && blank(cells[width - 1])) --width;
  if (width == 0 || (width == 1 && cells[0].starts_with('#'))) return;
  for (std::size_t i = 0; i < width; ++i) {
    text_ += unprotected(trimmed(cells[i]));
    cell_starts_.push_back(static_cast<std::uint32_t>(text_.size()));
  }
  row_starts_.push_back(static_cast<std::uint32_t>(cell_starts_.size() - 1));
  lines_.push_back(line);
}

std::vector<std::size_t> Sheet::rows_below(std::size_t header) const {
  std::vector<std::size_t> found;
  for (std::size_t row = header + 1; row < rows(); ++row) {
    std::size_t first = 0;
    while (first < width(row) && cell(row, first).empty()) ++first;
    std::size_t same = 0;
    while (same < width(row) && cell(row, same) == cell(header, same)) ++same;
    if (same == width(row) && same == width(header)) continue;
    if (means_total(cell(row, first))) {
      warn(fmt::format("line {} is taken for a total, and left out", lines_[row]));
      continue;
    }
    if (width(row) > width(header)) {
      fail(row, width(row) - 1,
           fmt::format("{} is beyond the header's last column; a cell with '{}' in it needs quotes",
                       quoted_cell(cell(row, width(row) - 1)), separator_));
    }
    found.push_back(row);
  }
  if (found.empty()) throw InputError(place(header) + ": there are no rows below the header");
  return found;
}

bool Sheet::holds_words(const std::vector<std::size_t>& rows, std::size_t column) const {
  bool words = false;
  for (const std::size_t row : rows) {
    const std::string_view text = cell(row, column);
    if (text.find_first_of("0123456789#") != std::string_view::npos) return false;
    words = words || (text.size() > 1 && text != "\u2013");
  }
  return words;
}

std::string Sheet::place(std::size_t row) const { return fmt::format("{}:{}", name_, lines_[row]); }

void Sheet::fail(std::size_t row, std::size_t column, std::string_view cause) const {
  throw InputError(fmt::format("{}: column {}: {}", place(row), column_letters(column), cause));
}

void Sheet::warn(const std::string& message) const {
  if (options_->warn) options_->warn(name_ + ": " + message);
}

bool means_total(std::string_view label) {
  if (label.size() > 12) return false;
  if (label.ends_with(':')) label.remove_suffix(1);
  const std::string word = lower_case(label);
  return word == "total" || word == "totals" || word == "grand total" || word == "subtotal" ||
         word == "sum" || word == "summe" || word == "gesamt";
}

std::string quoted_cell(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // a whole character
  return fmt::format("'{}{}'", text.substr(0, length), length < text.size() ? "…" : "");
}

}  // namespace selsp
