#include "selsp/spreadsheets/changeovers.hpp"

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

/// The unit that the table or the options name for its times.
std::string unit_of_times(const Sheet& sheet, const UnitConverter& units, const std::string& own) {
  const std::string& told = sheet.options().changeover_unit;
  if (told.empty() || !names_time(own)) return told.empty() ? own : told;
  if (units.factor("setup_time", told) != units.factor("setup_time", own))
    throw InputError(fmt::format("{}: has its times in '{}', and --changeover-unit says '{}'",
                                 sheet.name(), trimmed(own), told));
  return own;
}

/// Labels that are not the plant's products. A table may well cover more lines than one.
class OtherProducts {
 public:
  OtherProducts(const Sheet& sheet, const ProductNames& names) : sheet_(sheet), names_(names) {}

  std::optional<std::size_t> find(std::size_t row, std::size_t column) {
    const std::string_view label = sheet_.cell(row, column);
    if (label.empty()) sheet_.fail(row, column, "the product's name is missing");
    const std::optional<std::size_t> product = names_.find(label);
    if (!product && seen_.insert(label).second) labels_.emplace_back(label);
    return product;
  }

  /// For a product of the plant that the table lacks: it may be one of these, misspelt.
  [[noreturn]] void fail_for(const std::string& name, const std::string& place,
                             const char* what) const {
    throw InputError(fmt::format(
        "{}: there is no {} for '{}'{}", place, what, name,
        labels_.empty() ? "" : fmt::format("; the plant has no {}", quoted_cells(labels_))));
  }

  [[nodiscard]] bool any() const { return !labels_.empty(); }
  void warn() const {
    if (any())
      sheet_.warn("products that are not the plant's are left out: " + quoted_cells(labels_));
  }

 private:
  const Sheet& sheet_;
  const ProductNames& names_;
  std::set<std::string_view> seen_;
  std::vector<std::string> labels_;
};

void read_entries(const Sheet& sheet, const std::vector<ChangeoverCell>& cells,
                  const ProductNames& names, const UnitConverter& units, bool costs,
                  const std::string& own_unit, ChangeoverTable& table) {
  const std::string header_unit = costs ? own_unit : unit_of_times(sheet, units, own_unit);
  NumberReader numbers(sheet);
  for (const ChangeoverCell& cell : cells) numbers.observe(cell.row, cell.column);
  const std::size_t count = names.all().size();
  ChangeoverEntries entries(count, std::vector<std::optional<double>>(count));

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
      entries[from][to] =
          units.converted(costs ? "setup_cost" : "setup_time", *measure, header_unit);
    } catch (const InputError& error) {
      sheet.fail(row, column, error.what());
    }
    const std::string stated = measure->unit + " " + header_unit;
    table.bare_times |=
        !costs && measure->value > 0 && !names_time(stated) && !names_clock_time(stated);
  }
  (costs ? table.costs : table.times) = std::move(entries);
}

ChangeoverTable read_list(const Header& header, const ProductNames& names,
                          const UnitConverter& units, bool of_costs) {
  const Sheet& sheet = header.sheet;
  OtherProducts labels(sheet, names);
  std::vector<ChangeoverCell> cells;
  std::vector<bool> named(names.all().size());
  for (const std::size_t row : sheet.rows_below(header.row)) {
    const auto from = labels.find(row, header.require("from").index);
    const auto to = labels.find(row, header.require("to").index);
    if (!from || !to) continue;
    cells.push_back({*from, *to, row});
    named[*from] = named[*to] = true;
  }
  for (std::size_t n = 0; n < named.size(); ++n) {
    if (!named[n] && labels.any()) labels.fail_for(names.all()[n], sheet.name(), "changeover");
  }
  labels.warn();

  ChangeoverTable table;
  TableReading reading{.layout = "a row for each pair of products",
                       .keys = {"from", "to", "time", "cost", "value"}};
  const auto note = [&](const std::string& key) -> const Header::Column& {
    const Header::Column& column = header.require(key);
    reading.columns.push_back(
        {key, std::string(sheet.cell(header.row, column.index)), "", column.mapped});
    return column;
  };
  const auto read = [&](const std::string& key, bool costs) {
    const Header::Column& values = note(key);
    for (ChangeoverCell& cell : cells) cell.column = values.index;
    read_entries(sheet, cells, names, units, costs, values.unit, table);
  };
  note("from");
  note("to");
  const std::string wanted = of_costs ? "cost" : "time";
  read(!header.has(wanted) && header.has("value") ? "value" : wanted, of_costs);
  if (!of_costs && header.has("cost")) read("cost", true);
  sheet.report(std::move(reading));
  return table;
}

/// Under other headings, a list shows by its values: two columns of products and one of numbers.
bool take_list_by_values(Header& header, const ProductNames& names, bool of_costs) {
  const Sheet& sheet = header.sheet;
  const auto is_product = [&](std::size_t row, std::size_t column) {
    return names.find(sheet.cell(row, column)).has_value();
  };
  if (sheet.rows() < 2 || sheet.width(0) != 3 || is_product(0, 1) || is_product(0, 2)) return false;
  const bool listed_pair = is_product(1, 0) && is_product(1, 1) && sheet.width(1) == 3 &&
                           sheet.cell(1, 2).find_first_of("0123456789") != std::string_view::npos;
  if (!listed_pair) return false;
  header.row = 0;
  header.columns = {
      {"from", {0}}, {"to", {1}}, {"value", {2, of_costs ? "" : time_word_in(sheet.cell(0, 2))}}};
  sheet.warn(
      fmt::format("{} is taken as from and {} as to, by their order; --column from=HEADER and "
                  "--column to=HEADER say otherwise",
                  quoted_cell(sheet.cell(0, 0)), quoted_cell(sheet.cell(0, 1))));
  return true;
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
std::size_t label_column(const Sheet& sheet, std::size_t header,
                         const std::vector<std::size_t>& rows, const ProductNames& names) {
  for (std::size_t column = 0; column < sheet.width(header); ++column) {
    const auto holds_product = [&](std::size_t row) {
      return names.find(sheet.cell(row, column)).has_value();
    };
    if (!holds_product(header) && std::ranges::any_of(rows, holds_product)) return column;
  }
  const std::size_t row = rows.front();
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

ChangeoverTable read_square(const Sheet& sheet, const ProductNames& names,
                            const UnitConverter& units, bool costs) {
  const std::size_t header = label_row(sheet, names);
  const std::vector<std::size_t> rows = sheet.rows_below(header);
  const std::size_t labels = label_column(sheet, header, rows, names);
  const std::vector<std::string> corner = words_of(sheet.cell(header, labels));
  const auto from_word = std::ranges::find(corner, "from");
  const bool transposed = from_word != corner.end() && std::ranges::find(corner, "to") < from_word;
  std::vector<ChangeoverCell> cells;
  std::set<std::size_t> in_rows;
  std::set<std::size_t> in_columns;
  OtherProducts others(sheet, names);
  std::vector<std::pair<std::size_t, std::size_t>> products_across;  // each with its column
  for (std::size_t column = 0; column < sheet.width(header); ++column) {
    const bool aside =
        !names.find(sheet.cell(header, column)) &&
        (column < labels || sheet.cell(header, column).empty() || sheet.holds_words(rows, column));
    const auto product = column == labels || aside ? std::nullopt : others.find(header, column);
    if (product) products_across.emplace_back(*in_columns.insert(*product).first, column);
  }
  for (const std::size_t row : rows) {
    const std::optional<std::size_t> down = others.find(row, labels);
    if (!down) continue;
    if (!in_rows.insert(*down).second)
      sheet.fail(row, labels, quoted_cell(sheet.cell(row, labels)) + " is there twice");
    for (const auto& [across, column] : products_across)
      cells.push_back({transposed ? across : *down, transposed ? *down : across, row, column});
  }
  for (std::size_t n = 0; n < names.all().size(); ++n) {
    if (!in_rows.contains(n) || !in_columns.contains(n))
      others.fail_for(names.all()[n], sheet.place(header), in_rows.contains(n) ? "column" : "row");
  }
  others.warn();
  ChangeoverTable table;
  read_entries(sheet, cells, names, units, costs,
               costs ? "" : stated_time_unit(sheet, header, labels), table);
  sheet.report({.layout = transposed ? "a square table, from the column to the row"
                                     : "a square table, from the row to the column"});
  return table;
}

}  // namespace

ChangeoverTable read_changeovers(const Sheet& sheet, const ProductNames& names,
                                 const UnitConverter& units, bool of_costs) {
  Header header(sheet, {"from", "to", "time", "cost", "value"});
  const bool headed = header.has("from") && header.has("to") &&
                      (header.columns.size() > 2 || sheet.width(header.row) == 3);
  if (headed && header.columns.size() == 2) {
    const std::size_t third = 3 - header.require("from").index - header.require("to").index;
    header.columns["value"] = {third, of_costs ? "" : time_word_in(sheet.cell(header.row, third))};
  }
  const bool is_list = headed || take_list_by_values(header, names, of_costs);
  try {
    return is_list ? read_list(header, names, units, of_costs)
                   : read_square(sheet, names, units, of_costs);
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}. The changeovers were read as {}", error.what(),
        is_list ? "rows of from, to and a value"
                : "a square table; for a list, give --column from=HEADER and --column to=HEADER"));
  }
}

}  // namespace selsp
