#include "selsp/spreadsheets/history_layout.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_set>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/date_columns.hpp"
#include "selsp/spreadsheets/headers.hpp"
#include "selsp/spreadsheets/long_columns.hpp"
#include "selsp/spreadsheets/period_labels.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

using Layout = TableOptions::Layout;

/// A layout that is being filled in. Its columns point into it, so it stays where it is.
class LayoutFinder {
 public:
  LayoutFinder(const Sheet& sheet, std::size_t header, const ProductNames* known)
      : sheet_(sheet), known_(known) {
    layout_.header = header;
    layout_.rows = sheet.rows_below(header);
    layout_.reading.keys = {"date", "name", "quantity"};
    drop_rows_of_words();
    for (std::size_t index = 0; index < sheet.width(header); ++index)
      columns_.emplace_back(sheet, header, layout_.rows, index);
  }
  LayoutFinder(const LayoutFinder&) = delete;

  HistoryLayout with_dates_down() {
    require_mapped_columns();
    DatesDown dates = dates_down(sheet_, layout_.header, layout_.rows, columns_);
    const TableColumn date = columns_[dates.columns.front()];
    for (const std::size_t index : dates.columns) note("date", columns_[index]);
    std::erase_if(columns_, [&](const TableColumn& column) {
      return std::ranges::count(dates.columns, column.index()) > 0;
    });
    layout_.dates = std::move(dates.cells);
    if (is_long()) {
      choose_long_columns(date);
    } else {
      choose_product_columns();
    }
    if (dates.continued > 0)
      sheet_.warn(fmt::format(
          "{} without a date, and taken as of the date above",
          dates.continued == 1 ? "1 row is" : fmt::format("{} rows are", dates.continued)));
    return std::move(layout_);
  }

  HistoryLayout with_dates_across(const DatesAcross& across) {
    layout_.kind = HistoryLayout::Kind::period_columns;
    layout_.columns = across.columns;
    const auto heading = [&](std::size_t column) { return sheet_.cell(layout_.header, column); };
    layout_.reading.layout = fmt::format(
        "a row for each product, and a column for each period, from {} to {}",
        quoted_cell(heading(across.columns.front())), quoted_cell(heading(across.columns.back())));
    std::erase_if(columns_, [&](const TableColumn& column) {
      return std::ranges::binary_search(across.columns, column.index());
    });
    const auto years = std::ranges::find_if(columns_, [](const TableColumn& column) {
      return unit_in_heading(column.heading()) == PeriodLabel::Unit::year && column.holds_years();
    });
    const auto label =
        period_label(across.prefix + std::string(heading(across.columns.front())), false);
    std::optional<std::size_t> year;
    if (years != columns_.end() && label && !label->year) {
      note("date", *years);
      year = years->index();
    }
    for (const std::size_t row : year ? layout_.rows : std::vector{layout_.header}) {
      for (const std::size_t column : across.columns) layout_.dates.places.push_back({row, column});
    }
    layout_.dates.one_each = true;
    layout_.dates.text = [&sheet = sheet_, across_prefix = across.prefix, header = layout_.header,
                          year](const CellPlace& at) {
      return fmt::format("{}{}{}{}", across_prefix, sheet.cell(header, at.column), year ? " " : "",
                         year ? sheet.cell(at.row, *year) : "");
    };

    // Whatever stands alone before the dates names the products.
    std::erase_if(columns_, [&](const TableColumn& column) {
      return column.index() == year || column.share_filled() == 0 ||
             (column.index() > across.columns.front() && column.claim_to_name() == 0);
    });
    const auto name = columns_.size() == 1
                          ? columns_.front()
                          : LongColumns(sheet_, layout_.header, columns_, nullptr, known_).name();
    if (!name)
      throw InputError(sheet_.place(layout_.header) +
                       ": was read with a column for each period, but no column names the "
                       "products; choose with --column name=HEADER");
    note("name", *name);
    layout_.name = name->index();
    return std::move(layout_);
  }

 private:
  /// A row of units below the header, and notes at the foot.
  void drop_rows_of_words() {
    std::vector<std::size_t>& rows = layout_.rows;
    const auto is_wordy = [&](std::size_t row) {
      for (std::size_t column = 0; column < sheet_.width(row); ++column) {
        if (std::ranges::any_of(sheet_.cell(row, column), isdigit)) return false;
      }
      return true;
    };
    if (rows.size() > 1 && is_wordy(rows.front()) && sheet_.cell(rows.front(), 0).empty())
      rows.erase(rows.begin());
    std::vector<std::string> notes;
    while (rows.size() > 1 && sheet_.width(rows.back()) == 1 &&
           sheet_.cell(rows.back(), 0).find(' ') != std::string_view::npos &&
           !looks_like_date(sheet_.cell(rows.back(), 0), false) &&
           !period_label(sheet_.cell(rows.back(), 0), false) && sheet_.width(layout_.header) > 1) {
      notes.emplace_back(sheet_.cell(rows.back(), 0));
      rows.pop_back();
    }
    if (!notes.empty()) sheet_.warn("taken for notes, and left out: " + quoted_cells(notes));
  }

  void require_mapped_columns() const {
    for (const char* key : {"date", "quantity"}) {
      const std::string wanted = value_for(sheet_.options().columns, key);
      if (wanted.empty() || lower_case(wanted) == no_quantity_column || has_mapped(key)) continue;
      std::vector<std::string> headings;
      headings.reserve(columns_.size());
      for (const TableColumn& column : columns_) headings.emplace_back(column.heading());
      throw InputError(fmt::format("{}: there is no column {} for {}; the columns are {}",
                                   sheet_.place(layout_.header), quoted_cell(wanted), key,
                                   quoted_cells(headings)));
    }
  }

  [[nodiscard]] bool has_mapped(const std::string& key) const {
    return std::ranges::any_of(columns_, [&](const TableColumn& column) {
      return is_mapped(sheet_.options(), key, column.heading());
    });
  }

  [[nodiscard]] double share_of_repeated_dates() const {
    std::unordered_set<std::string> seen;
    for (const CellPlace& at : layout_.dates.places) seen.insert(layout_.dates.text(at));
    return 1 - static_cast<double>(seen.size()) / static_cast<double>(layout_.rows.size());
  }

  [[nodiscard]] bool is_long() const {
    const TableOptions& options = sheet_.options();
    const bool mapped = has_mapped("name") || !value_for(options.columns, "quantity").empty();
    if (options.layout == Layout::wide_table && mapped)
      throw InputError(
          sheet_.name() +
          ": --layout wide has a column for each product, so --column cannot name one for all");
    if (options.layout != Layout::detect || mapped) return options.layout != Layout::wide_table;

    std::size_t numbers = 0;
    std::size_t quantities = 0;
    std::size_t texts = 0;
    for (const TableColumn& column : columns_) {
      const bool numeric = column.holds_numbers();
      const int claim = column.claim_to_name();
      if (claim >= TableColumn::plain_claim ||
          (claim > 0 && !numeric && column.share_filled() > 0.9))
        return true;
      if (column.headed_as_calendar()) continue;
      numbers += numeric && !column.headed_as_money() ? 1 : 0;
      quantities += numeric && column.claim_to_quantity() >= TableColumn::plain_claim &&
                            is_heading_for("quantity", column.heading())
                        ? 1
                        : 0;
      texts += column.holds_texts() && column.share_filled() > 0.9 && !column.holds_weekdays() &&
                       !column.holds_dates() && !column.headed_as_bookkeeping()
                   ? 1
                   : 0;
    }
    const double repeated = share_of_repeated_dates();
    if (quantities == 1 || (texts > 0 && numbers <= 1) || repeated > (numbers > 2 ? 0.1 : 0))
      return true;
    if (repeated > 0) sheet_.warn("some dates are there twice, and their figures are added up");
    return false;
  }

  void choose_long_columns(const TableColumn& date) {
    const LongColumns candidates(sheet_, layout_.header, columns_, &date, known_);
    const std::optional<TableColumn> name = candidates.name();
    const std::optional<TableColumn> quantity = candidates.quantity(name);
    layout_.reading.layout =
        name ? "a row for each date and product" : "a row for each date, of one product";
    if (name) {
      note("name", *name);
      layout_.name = name->index();
    }
    if (quantity) {
      note("quantity", *quantity);
      layout_.quantity = quantity->index();
    } else {
      layout_.reading.columns.push_back(
          {.key = "quantity", .unit = "one unit a row", .mapped = true});
    }
  }

  void choose_product_columns() {
    layout_.kind = HistoryLayout::Kind::product_columns;
    layout_.dates.one_each = true;
    std::vector<std::string> products;
    std::vector<std::string> others;
    for (const TableColumn& column : columns_) {
      const std::string heading(column.heading());
      if (heading.empty() && column.share_filled() == 0) continue;
      if (!(known_ != nullptr && known_->find(heading)) && is_no_product(column)) {
        others.push_back(heading.empty() ? column_letters(column.index()) : heading);
        continue;
      }
      layout_.columns.push_back(column.index());
      products.push_back(heading);
    }
    if (!others.empty())
      sheet_.warn(fmt::format("columns that hold no product's orders are left out: {}",
                              quoted_cells(others)));
    if (products.empty())
      throw InputError(
          sheet_.place(layout_.header) +
          ": was read with a column for each product, but none holds orders; try --layout long");
    require_no_codes();
    layout_.reading.layout =
        "a row for each date, and a column for each product: " + quoted_cells(products);
  }

  [[nodiscard]] bool is_no_product(const TableColumn& column) const {
    const bool keeps_books = column.headed_as_bookkeeping() &&
                             (column.counts_lines() || column.holds_texts() ||
                              (words_of(column.heading()).size() == 1 && column.holds_positions()));
    return column.heading().empty() || means_total(column.heading()) ||
           column.headed_as_calendar() || keeps_books || column.headed_only_as_money() ||
           (column.headed_as_money() && column.holds_money()) || column.holds_dates() ||
           (column.holds_years() && column.distinct_values() <= 1 + column.size() / 4 &&
            matches_the_year(column)) ||
           sheet_.holds_words(layout_.rows, column.index());
  }

  [[nodiscard]] bool matches_the_year(const TableColumn& column) const {
    return layout_.dates.text(layout_.dates.places.front()).find(column.cell(0)) !=
           std::string::npos;
  }

  /// With one order a day, a long table with numbers for names has the shape of a wide one.
  void require_no_codes() const {
    if (layout_.columns.size() != 2 || sheet_.options().layout != Layout::detect) return;
    for (const TableColumn& column : columns_) {
      const std::size_t codes = column.distinct_values();
      bool like_codes = std::ranges::count(layout_.columns, column.index()) > 0 && codes > 1 &&
                        4 * codes <= column.size() &&
                        !(known_ != nullptr && known_->find(column.heading()));
      for (std::size_t i = 0; i < column.size() && like_codes; ++i)
        like_codes = column.cell(i).size() > 2 && column.cell(i).size() == column.cell(0).size() &&
                     column.cell(i).find_first_not_of("0123456789") == std::string_view::npos;
      if (like_codes && !column.cell(0).ends_with('0'))
        throw InputError(
            fmt::format("{0}: '{1}' could be a product or hold the products' codes. Choose with "
                        "--layout wide or --column 'name={1}'",
                        sheet_.place(layout_.header), column.heading()));
    }
  }

  void note(const std::string& key, const TableColumn& column) {
    layout_.reading.columns.push_back(
        {.key = key,
         .header = std::string(column.heading()),
         .mapped = is_mapped(sheet_.options(), key, column.heading())});
  }

  const Sheet& sheet_;
  const ProductNames* known_;
  HistoryLayout layout_;
  std::vector<TableColumn> columns_;
};

}  // namespace

HistoryLayout find_layout(const Sheet& sheet, const ProductNames* known) {
  const bool may_be_across = sheet.options().layout != Layout::long_table &&
                             value_for(sheet.options().columns, "date").empty();
  const std::optional<std::size_t> header = header_above_dates(sheet);
  std::optional<DatesAcross> across = may_be_across ? dates_across(sheet, !header) : std::nullopt;
  if (across && header) {
    // Products may be called "M1" and "M2".
    const bool dated = looks_like_date(sheet.cell(across->header, across->columns.front()), false);
    const bool above_dates = looks_like_date(sheet.cell(*header + 1, 0), false) ||
                             is_heading_for("date", sheet.cell(*header, 0));
    if (across->header == *header && above_dates && !dated) across.reset();
  }
  if (across) return LayoutFinder(sheet, across->header, known).with_dates_across(*across);
  if (header) return LayoutFinder(sheet, *header, known).with_dates_down();
  throw InputError(fmt::format(
      "{}: a history needs a header, and dates or periods down a column or along that header: the "
      "columns date, product and "
      "quantity, say. --column date=HEADER names a column of dates that is not recognised",
      sheet.place(0)));
}

}  // namespace selsp
