#include "selsp/spreadsheets/sheet.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/core/files.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/sheet_choice.hpp"

namespace selsp {
namespace {

/// Undoes the two ways in which programs keep a spreadsheet from interpreting a cell.
std::string_view unprotected(std::string_view cell) {
  if (cell.size() > 2 && cell.starts_with("=\"") && cell.ends_with('"'))
    return cell.substr(2, cell.size() - 3);
  if (cell.starts_with('\'') && cell.substr(1, 1).find_first_of("=+-@") == 0) cell.remove_prefix(1);
  return cell;
}

}  // namespace

Sheet Sheet::load(const std::filesystem::path& path, const TableOptions& options, TableKind kind) {
  std::string bytes = read_file(path, max_bytes);
  if (options.inputs != nullptr) options.inputs->add(path);
  Sheet sheet(path.string(), options);
  sheet.kind_ = kind;
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError(sheet.name_ +
                     ": is an .xls workbook, or has a password; save it as a plain .xlsx, or the "
                     "sheet as CSV (UTF-8)");
  if (bytes.starts_with("PK\3\4")) {
    sheet.read_workbook(bytes);
    return sheet;
  }
  const DecodedText decoded = decode(std::move(bytes), path, options.encoding);
  sheet.read_csv(decoded.text);
  if (decoded.guessed) sheet.warn(guessed_encoding);
  return sheet;
}

Sheet::Sheet(std::string_view csv, std::string file_name, const TableOptions& options)
    : Sheet(std::move(file_name), options) {
  read_csv(csv);
}

void Sheet::read_csv(std::string_view text) {
  separator_ =
      read_records(text, name_, [this](auto cells, std::uint32_t line) { add_row(cells, line); });
  if (rows() == 0) throw InputError(name_ + ": is empty");
}

void Sheet::read_workbook(std::string_view bytes) {
  Workbook book(bytes, name_);
  const Workbook::SheetEntry chosen = choose_sheet(book, name_, kind_, *options_);
  sheet_name_ = chosen.name;
  name_ += "[" + chosen.name + "]";
  book.read(chosen, [this](auto cells, std::uint32_t line) { add_row(cells, line); });
  if (rows() == 0) throw InputError(name_ + ": is empty");
}

void Sheet::add_row(std::span<const RawCell> cells, std::uint32_t line) {
  const auto refuse = [&] {
    throw TooLargeError(fmt::format(
        "{}:{}: is past the limit of {} columns, {} cells or {:.0f} MB of text", name_, line,
        describe_count(max_table_columns), describe_count(max_cells), max_bytes / 1e6));
  };
  if (cells.size() > max_table_columns || cell_starts_.size() + cells.size() > max_cells) refuse();
  const auto blank = [](std::string_view cell) { return trimmed(cell).empty() || cell == "\x1A"; };
  std::size_t width = cells.size();
  while (width > 0 && blank(cells[width - 1].text)) --width;
  if (width == 0 || (width == 1 && cells[0].text.starts_with('#'))) return;
  for (const RawCell& cell : cells.first(width)) {
    text_ += unprotected(trimmed(cell.text));
    if (static_cast<double>(text_.size()) > max_bytes) refuse();
    cell_starts_.push_back(static_cast<std::uint32_t>(text_.size()));
    numbers_.push_back(cell.is_number);
  }
  row_starts_.push_back(static_cast<std::uint32_t>(cell_starts_.size() - 1));
  lines_.push_back(line);
  if (rows() <= most_title_rows) written_widths_.push_back(cells.size());
}

std::vector<std::size_t> Sheet::rows_below(std::size_t header) const {
  std::vector<std::size_t> found;
  std::vector<std::string> totals;
  std::size_t widest = 0;
  for (std::size_t row = header + 1; row < rows(); ++row) {
    std::size_t first = 0;
    while (first < width(row) && cell(row, first).empty()) ++first;
    std::size_t same = 0;
    while (same < width(row) && cell(row, same) == cell(header, same)) ++same;
    if (same == width(row) && same == width(header)) continue;
    // A spreadsheet pads the header out to its side notes. Without that, a cell was split in two.
    if (separator_ != 0 && width(row) > written_widths_[header] && !means_total(cell(row, first))) {
      fail(row, width(row) - 1,
           fmt::format("{} is beyond the header's last column; a cell with '{}' in it needs quotes",
                       quoted_cell(cell(row, width(row) - 1)), separator_));
    }
    widest = std::max(widest, width(row));
    if (means_total(cell(row, first))) {
      totals.push_back(std::to_string(lines_[row]));
    } else if (first < width(header)) {
      found.push_back(row);
    }
  }
  if (found.empty()) throw InputError(place(header) + ": there are no rows below the header");
  if (!totals.empty())
    warn(fmt::format("taken for totals, and left out: line {}", some_of(totals)));
  if (widest > width(header))
    warn(fmt::format("the cells from column {} on have no header, and are left out",
                     column_letters(width(header))));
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

void Sheet::report(TableReading reading) const {
  reading.kind = kind_;
  reading.file = name_;
  reading.sheet = sheet_name_;
  if (options_->readings != nullptr) options_->readings->push_back(std::move(reading));
}

std::string column_letters(std::size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) +
         static_cast<char>('A' + column % 26);
}

std::string quoted_cells(const std::vector<std::string>& texts) {
  std::vector<std::string> quoted(texts.size());
  std::ranges::transform(texts, quoted.begin(), quoted_cell);
  return some_of(quoted);
}

bool means_total(std::string_view label) {
  if (label.size() > 12) return false;
  if (label.ends_with(':')) label.remove_suffix(1);
  const std::string word = lower_case(label);
  return word == "total" || word == "totals" || word == "grand total" || word == "subtotal" ||
         word == "sum" || word == "summe" || word == "gesamt" || word == "gesamtsumme" ||
         word == "totaal" || word == "totale";
}

std::string quoted_cell(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // a whole character
  return fmt::format("'{}{}'", text.substr(0, length), length < text.size() ? "…" : "");
}

}  // namespace selsp
