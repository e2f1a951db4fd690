#include "selsp/spreadsheets/history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/dates.hpp"
#include "selsp/spreadsheets/headers.hpp"
#include "selsp/spreadsheets/numbers.hpp"
#include "selsp/spreadsheets/product_names.hpp"

namespace selsp {
namespace {

/// Gathers quantities for cells whose dates are known by their place in a list.
class HistoryBuilder {
 public:
  HistoryBuilder(const Sheet& sheet, const std::vector<CellPlace>& dates)
      : sheet_(sheet), days_(read_dates(sheet, dates)) {
    const auto [first, last] = std::ranges::minmax_element(days_);
    history_.first_day = *first;
    length_ = *last - *first + 1;
    if (length_ < 2)
      throw InputError(sheet.name() + ": all orders are on one day; a history needs two at least");
    if (length_ > History::max_days) {
      throw TooLargeError(
          fmt::format("{}: the dates run from {} (at {}) to {} (at {}); the limit is 100 years",
                      sheet.name(), iso_date(*first), sheet.place(dates[first - days_.begin()].row),
                      iso_date(*last), sheet.place(dates[last - days_.begin()].row)));
    }
  }

  /// The product named in a cell, added if it is new. Unless `may_repeat`, it must be.
  std::size_t product(std::size_t row, std::size_t column, bool may_repeat) {
    const std::string_view name = sheet_.cell(row, column);
    if (name.empty()) sheet_.fail(row, column, "the product's name is missing");
    const auto [entry, fresh] = products_.emplace(name, products_.size());
    if (!fresh && !may_repeat) sheet_.fail(row, column, quoted_cell(name) + " is there twice");
    if (!fresh) return entry->second;
    if (static_cast<double>(products_.size()) * length_ > History::max_entries) {
      throw TooLargeError(fmt::format(
          "{}: {} products over {} days are past the limit of {} product-days", sheet_.place(row),
          products_.size(), length_, describe_count(History::max_entries)));
    }
    if (const auto [twin, distinct] = loose_names_.emplace(loose_name(name), name); !distinct)
      sheet_.warn(fmt::format("{} and {} are counted as two products", quoted_cell(twin->second),
                              quoted_cell(name)));
    history_.products.emplace_back(name);
    history_.quantities.emplace_back(length_);
    return entry->second;
  }

  void add(std::size_t product, std::size_t date, double quantity, CellPlace at) {
    if (std::abs(quantity) > 1e12)
      sheet_.fail(at.row, at.column, "a quantity must be at most 1e12");
    history_.quantities[product][days_[date] - history_.first_day] += quantity;
  }

  History finish() {
    if (history_.products.empty())
      throw InputError(sheet_.name() + ": no column holds a product's orders");
    int negative = 0;
    for (auto& series : history_.quantities) {
      negative +=
          static_cast<int>(std::ranges::count_if(series, [](double units) { return units < 0; }));
      for (double& units : series) units = std::max(units, 0.0);
    }
    if (negative > 0)
      sheet_.warn(fmt::format("{} times a day's returns exceed its orders; such days count as 0",
                              negative));
    warn_of_gaps();
    return std::move(history_);
  }

 private:
  void warn_of_gaps() const {
    constexpr int longest_usual_gap = 25;
    const std::set<int> days(days_.begin(), days_.end());
    const auto gap = std::ranges::adjacent_find(
        days, [](int day, int next) { return next - day > longest_usual_gap; });
    if (gap == days.end()) return;
    sheet_.warn(
        fmt::format("there are no dates between {} and {}; those days count as days without orders",
                    iso_date(*gap), iso_date(*std::next(gap))));
  }

  const Sheet& sheet_;
  std::vector<int> days_;
  int length_ = 0;
  History history_;
  std::map<std::string_view, std::size_t> products_;
  std::map<std::string, std::string_view> loose_names_;
};

std::vector<CellPlace> down(const std::vector<std::size_t>& rows, std::size_t column) {
  std::vector<CellPlace> cells;
  cells.reserve(rows.size());
  for (const std::size_t row : rows) cells.push_back({row, column});
  return cells;
}

History read_long(const Header& header) {
  const Sheet& sheet = header.sheet;
  const std::size_t name = header.require("name").index;
  const std::size_t quantity = header.require("quantity").index;
  const std::vector<std::size_t> rows = sheet.rows_below(header.row);
  HistoryBuilder builder(sheet, down(rows, header.require("date").index));
  NumberReader numbers(sheet);
  for (const std::size_t row : rows) numbers.observe(row, quantity);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto units = numbers.count(rows[i], quantity);
    if (sheet.cell(rows[i], quantity).empty())
      sheet.fail(rows[i], quantity, "the quantity is missing");
    builder.add(builder.product(rows[i], name, true), i, units.value_or(0), {rows[i], quantity});
  }
  return builder.finish();
}

/// One series per label, with a cell for each date; `cell_at` says where.
template <class CellAt>
History read_grid(const Sheet& sheet, const std::vector<CellPlace>& labels,
                  const std::vector<CellPlace>& dates, const CellAt& cell_at) {
  HistoryBuilder builder(sheet, dates);
  NumberReader numbers(sheet);
  std::vector<CellPlace> used;
  for (const CellPlace& label : labels) {
    const auto filled = [&](const CellPlace& date) {
      return !sheet.cell(cell_at(label, date).row, cell_at(label, date).column).empty();
    };
    const std::string_view name = sheet.cell(label.row, label.column);
    if (means_total(name)) sheet.warn(quoted_cell(name) + " is taken for a total, and left out");
    if (means_total(name) || (name.empty() && std::ranges::none_of(dates, filled))) continue;
    builder.product(label.row, label.column, false);
    used.push_back(label);
    for (const CellPlace& date : dates)
      numbers.observe(cell_at(label, date).row, cell_at(label, date).column);
  }
  for (std::size_t n = 0; n < used.size(); ++n) {
    for (std::size_t i = 0; i < dates.size(); ++i) {
      const CellPlace at = cell_at(used[n], dates[i]);
      builder.add(n, i, numbers.count(at.row, at.column).value_or(0), at);
    }
  }
  return builder.finish();
}

History read_product_columns(const Sheet& sheet, std::size_t header, std::size_t date_column) {
  const std::vector<std::size_t> rows = sheet.rows_below(header);
  std::vector<CellPlace> labels;
  for (std::size_t column = 0; column < sheet.width(header); ++column) {
    const bool row_numbers = column < date_column && sheet.cell(header, column).empty();
    if (column == date_column || row_numbers) continue;
    if (sheet.holds_words(rows, column)) {
      sheet.warn(fmt::format("the column {} holds no numbers, and is left out",
                             quoted_cell(sheet.cell(header, column))));
    } else {
      labels.push_back({header, column});
    }
  }
  return read_grid(sheet, labels, down(rows, date_column),
                   [](const CellPlace& label, const CellPlace& date) {
                     return CellPlace{date.row, label.column};
                   });
}

std::vector<CellPlace> dates_in(const Sheet& sheet, std::size_t row) {
  std::vector<CellPlace> dates;
  for (std::size_t column = 0; column < sheet.width(row); ++column) {
    const std::string_view text = sheet.cell(row, column);
    // After the first date, a heading that is none is an error and not to be skipped.
    if (dates.empty() ? looks_like_date(text, false) : !text.empty() && !means_total(text))
      dates.push_back({row, column});
  }
  return dates;
}

}  // namespace

History read_history(const Sheet& sheet) {
  const Header header(sheet, {"date", "name", "quantity"});
  if (header.has("name") && (header.has("quantity") || header.has("date")))
    return read_long(header);
  if (header.has("date") && sheet.width(header.row) > 1 && header.row + 1 < sheet.rows() &&
      looks_like_date(sheet.cell(header.row + 1, header.require("date").index), true)) {
    const std::size_t date = header.require("date").index;
    for (std::size_t column = 0; column < sheet.width(header.row) && header.has("quantity");
         ++column) {
      const std::string_view text = sheet.cell(header.row + 1, column);
      if (column != date && !text.empty() && !parse_measure(text)) return read_long(header);
    }
    return read_product_columns(sheet, header.row, date);
  }
  for (std::size_t row = 0; row + 1 < std::min(sheet.rows(), Sheet::most_title_rows); ++row) {
    const std::vector<CellPlace> dates = dates_in(sheet, row);
    if (dates.empty()) continue;
    const std::size_t column = dates.front().column;
    if (dates.size() > 1 && column > 0 &&
        looks_like_date(sheet.cell(row, dates[1].column), false)) {
      const std::size_t names = header.has("name") ? header.require("name").index : column - 1;
      return read_grid(sheet, down(sheet.rows_below(row), names), dates,
                       [](const CellPlace& label, const CellPlace& date) {
                         return CellPlace{label.row, date.column};
                       });
    }
    if (row > 0 && looks_like_date(sheet.cell(row + 1, column), false))
      return read_product_columns(sheet, row - 1, column);
  }
  throw InputError(fmt::format(
      "{}: a history needs the columns date, product and quantity, or a date and a column per "
      "product, "
      "under a header; --column date=HEADER, name=HEADER and quantity=HEADER map others",
      sheet.place(header.row)));
}

}  // namespace selsp
