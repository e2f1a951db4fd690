#include "selsp/spreadsheets/changeovers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "selsp/core/error.hpp"
#include "selsp/spreadsheets/headers.hpp"
#include "selsp/spreadsheets/numbers.hpp"

namespace selsp {
namespace {

struct ChangeoverCell {
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t row = 0;
  std::size_t column = 0;
};

ChangeoverEntries read_entries(const Sheet& sheet, const std::vector<ChangeoverCell>& cells,
                               const ProductNames& names, const UnitConverter& units, bool costs,
                               const std::string& header_unit) {
  NumberReader numbers(sheet);
  for (const ChangeoverCell& cell : cells) numbers.observe(cell.row, cell.column);
  const std::size_t count = names.all().size();
  ChangeoverEntries entries(count, std::vector<std::optional<double>>(count));
  bool unitless = false;
  for (const auto& [from, to, row, column] : cells) {
    const std::string_view text = sheet.cell(row, column);
    const auto measure =
        from == to && (text == "x" || text == "X") ? std::nullopt : numbers.measure(row, column);
    if (!measure) continue;
    if (measure->value < 0) sheet.fail(row, column, quoted_cell(text) + " must not be negative");
    if (entries[from][to])
      sheet.fail(
          row, column,
          fmt::format("from '{}' to '{}' is there twice", names.all()[from], names.all()[to]));
    try {
      entries[from][to] = measure->value * units.factor(costs ? "setup_cost" : "setup_time",
                                                        measure->unit, header_unit);
    } catch (const InputError& error) {
      sheet.fail(row, column, error.what());
    }
    unitless = unitless || (measure->value > 0 && !names_time(measure->unit + " " + header_unit));
  }
  if (unitless && !costs && units.hours_per_day)
    sheet.warn(
        "times without a unit are taken in the plant's time unit; write one in the header or the "
        "corner");
  return entries;
}

ChangeoverTable read_list(const Header& header, const ProductNames& names,
                          const UnitConverter& units, bool of_costs) {
  const Sheet& sheet = header.sheet;
  const std::vector<std::size_t> rows = sheet.rows_below(header.row);
  const auto entries = [&](const Header::Column& values, bool costs) {
    std::vector<ChangeoverCell> cells;
    cells.reserve(rows.size());
    for (const std::size_t row : rows) {
      cells.push_back({names.at(sheet, row, header.require("from").index),
                       names.at(sheet, row, header.require("to").index), row, values.index});
    }
    return read_entries(sheet, cells, names, units, costs, values.unit);
  };
  const std::string wanted = of_costs ? "cost" : "time";
  ChangeoverTable table;
  auto& asked = of_costs ? table.costs : table.times;
  asked = entries(header.require(!header.has(wanted) && header.has("value") ? "value" : wanted),
                  of_costs);
  if (!of_costs && header.has("cost")) table.costs = entries(header.require("cost"), true);
  return table;
}

/// The first row that names two products after its first cell, or the only one.
std::size_t label_row(const Sheet& sheet, const ProductNames& names) {
  for (std::size_t row = 0; row < std::min(sheet.rows(), Sheet::most_title_rows); ++row) {
    std::size_t labels = 0;
    for (std::size_t column = 0; column < sheet.width(row); ++column)
      labels += names.find(sheet.cell(row, column)) ? 1 : 0;
    if (labels >= std::min<std::size_t>(2, names.all().size())) return row;
  }
  throw InputError(
      fmt::format("{}: changeovers need a row with the products' names, such as '{}', or the "
                  "columns from, to and time",
                  sheet.place(0), names.all().front()));
}

/// The first with a product below a cell that is none; failing that, the first that is filled.
std::size_t label_column(const Sheet& sheet, std::size_t header, std::size_t row,
                         const ProductNames& names) {
  for (std::size_t column = 0; column < sheet.width(row); ++column) {
    if (!names.find(sheet.cell(header, column)) && names.find(sheet.cell(row, column)))
      return column;
  }
  std::size_t column = 0;
  while (sheet.cell(row, column).empty() && column + 1 < sheet.width(row)) ++column;
  return column;
}

/// The units of time that the titles and the corner name, as in "Changeovers (min)".
std::string stated_time_unit(const Sheet& sheet, std::size_t header, std::size_t corner) {
  std::set<std::string> found;
  for (std::size_t row = 0; row <= header; ++row) {
    for (std::size_t column = row < header ? 0 : corner;
         column < (row < header ? sheet.width(row) : corner + 1); ++column) {
      const std::string_view text = sheet.cell(row, column);
      const std::vector<std::string> words = words_of(text);
      for (std::size_t i = 0; i < words.size(); ++i) {
        // In a title, "week 12" is no unit.
        const bool marked = row == header || (i > 0 && words[i - 1] == "in") || words.size() == 1 ||
                            (i + 1 == words.size() && (text.ends_with(')') || text.ends_with(']') ||
                                                       words[i].ends_with('s')));
        if (marked && names_time(words[i])) found.insert(words[i]);
      }
    }
  }
  return fmt::format("{}", fmt::join(found, " "));
}

ChangeoverEntries read_square(const Sheet& sheet, const ProductNames& names,
                              const UnitConverter& units, bool costs) {
  const std::size_t header = label_row(sheet, names);
  const std::vector<std::size_t> rows = sheet.rows_below(header);
  const std::size_t labels = label_column(sheet, header, rows[0], names);
  const std::vector<std::string> corner = words_of(sheet.cell(header, labels));
  const auto from_word = std::ranges::find(corner, "from");
  const bool transposed = from_word != corner.end() && std::ranges::find(corner, "to") < from_word;
  std::vector<ChangeoverCell> cells;
  std::set<std::size_t> in_rows;
  std::set<std::size_t> in_columns;
  for (const std::size_t row : rows) {
    const std::size_t down = names.at(sheet, row, labels);
    if (!in_rows.insert(down).second)
      sheet.fail(row, labels, quoted_cell(sheet.cell(row, labels)) + " is there twice");
    for (std::size_t column = 0; column < sheet.width(header); ++column) {
      const bool aside =
          !names.find(sheet.cell(header, column)) &&
          (column < labels || sheet.cell(row, column).empty() || sheet.holds_words({row}, column));
      if (column == labels || aside) continue;
      const std::size_t across = *in_columns.insert(names.at(sheet, header, column)).first;
      cells.push_back({transposed ? across : down, transposed ? down : across, row, column});
    }
  }
  for (std::size_t n = 0; n < names.all().size(); ++n) {
    if (in_rows.contains(n) && in_columns.contains(n)) continue;
    throw InputError(fmt::format("{}: there is no {} for '{}'", sheet.place(header),
                                 in_rows.contains(n) ? "column" : "row", names.all()[n]));
  }
  return read_entries(sheet, cells, names, units, costs,
                      costs ? "" : stated_time_unit(sheet, header, labels));
}

}  // namespace

ChangeoverTable read_changeovers(const Sheet& sheet, const ProductNames& names,
                                 const UnitConverter& units, bool of_costs) {
  const Header header(sheet, {"from", "to", "time", "cost", "value"});
  if (header.has("from") && header.has("to") &&
      (header.columns.size() > 2 || sheet.width(header.row) == 3))
    return read_list(header, names, units, of_costs);
  ChangeoverTable table;
  auto& asked = of_costs ? table.costs : table.times;
  asked = read_square(sheet, names, units, of_costs);
  return table;
}

}  // namespace selsp
