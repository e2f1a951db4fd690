#include "selsp/spreadsheets/history.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/history_layout.hpp"
#include "selsp/spreadsheets/numbers.hpp"
#include "selsp/spreadsheets/returns.hpp"

namespace selsp {
namespace {

/// Gathers quantities for cells whose dates are known by their place in a list.
class HistoryBuilder {
 public:
  HistoryBuilder(const Sheet& sheet, const DateCells& dates)
      : sheet_(sheet), placed_(read_timeline(sheet, dates)), filled_(placed_.timeline.size()) {}

  /// The product named in a cell, added if it is new. Unless `may_repeat`, it must be.
  std::size_t product(const CellPlace& at, bool may_repeat) {
    const std::string_view name = sheet_.cell(at.row, at.column);
    if (name.empty()) sheet_.fail(at.row, at.column, "the product's name is missing");
    if (const auto found = spellings_.find(name); found != spellings_.end()) {
      if (!may_repeat) sheet_.fail(at.row, at.column, quoted_cell(name) + " is there twice");
      return found->second;
    }
    const auto [entry, fresh] = composed_.emplace(composed_name(name), names_.size());
    spellings_.emplace(name, entry->second);
    if (!fresh) {
      recoded_.push_back(entry->first);
      return entry->second;
    }
    if (static_cast<double>(composed_.size()) * placed_.timeline.size() > History::max_entries) {
      throw TooLargeError(fmt::format(
          "{}: {} products over {} periods are past the limit of {} figures", sheet_.place(at.row),
          composed_.size(), placed_.timeline.size(), describe_count(History::max_entries)));
    }
    if (const auto [twin, distinct] = loose_.emplace(loose_name(name), name); !distinct)
      twins_.push_back(quoted_cell(twin->second) + " and " + quoted_cell(name));
    names_.emplace_back(name);
    lines_.emplace_back();
    return entry->second;
  }

  void add(std::size_t product, std::size_t date, std::optional<double> quantity, CellPlace at) {
    if (!quantity) return;
    if (std::abs(*quantity) > 1e12)
      sheet_.fail(at.row, at.column, "a quantity must be at most 1e12");
    filled_[placed_.periods[date]] = true;
    if (*quantity != 0) lines_[product].push_back({placed_.periods[date], *quantity});
    (*quantity < 0 ? returned_ : ordered_) += std::abs(*quantity);
  }

  History finish() {
    History history{placed_.timeline, names_};
    net_returns(history);
    if (!history.timeline.period.is_day()) drop_blank_ends(history);
    warn_of_gaps(history.timeline);
    if (!recoded_.empty())
      sheet_.warn(
          fmt::format("the accents of {} are encoded in two ways, which count as one product",
                      quoted_cells(recoded_)));
    if (!twins_.empty())
      sheet_.warn(fmt::format(
          "{} are counted as two products{}", twins_.front(),
          twins_.size() > 1 ? fmt::format(", and so are {} more such pairs", twins_.size() - 1)
                            : ""));
    return history;
  }

 private:
  void net_returns(History& history) {
    const bool issues = returned_ > 10 * ordered_;
    if (issues)
      sheet_.warn(
          "nearly all quantities are negative, as a stock ledger has its issues, so their signs "
          "are turned round");
    std::vector<std::string> from_earlier;
    std::vector<std::string> unmatched;
    for (std::size_t n = 0; n < lines_.size(); ++n) {
      for (OrderLine& line : lines_[n]) line.quantity *= issues ? -1 : 1;
      NettedOrders netted = net_of_returns(std::exchange(lines_[n], {}), history.timeline.size());
      history.quantities.push_back(std::move(netted.totals));
      const auto amount = [&](double units) {
        return rounded_text(units, 6) + " of " + quoted_cell(names_[n]);
      };
      if (netted.from_earlier > 0) from_earlier.push_back(amount(netted.from_earlier));
      if (netted.unmatched > 0) unmatched.push_back(amount(netted.unmatched));
    }
    if (!from_earlier.empty())
      sheet_.warn("returns and cancellations are set against earlier orders: " +
                  some_of(from_earlier));
    if (!unmatched.empty())
      sheet_.warn("returns that exceed all earlier orders are left out: " + some_of(unmatched));
  }

  /// A sheet of totals often has the rest of the year laid out.
  void drop_blank_ends(History& history) {
    const auto first = std::find(filled_.begin(), filled_.end(), true) - filled_.begin();
    const auto end = std::find(filled_.rbegin(), filled_.rend(), true).base() - filled_.begin();
    if (end - first < 2)
      throw InputError(sheet_.name() + ": a history needs figures for two periods at least");
    if (end - first == std::ssize(filled_)) return;
    sheet_.warn(fmt::format("periods at the ends that have no figure at all are left out: {} of {}",
                            std::ssize(filled_) - (end - first), filled_.size()));
    const auto cut = [&](auto& values, std::ptrdiff_t extra) {
      values = {values.begin() + first, values.begin() + end + extra};
    };
    for (std::vector<double>& series : history.quantities) cut(series, 0);
    cut(history.timeline.starts, 1);
    cut(filled_, 0);
  }

  void warn_of_gaps(const Timeline& timeline) const {
    constexpr int longest_usual_gap = 25;  // in days; no week or month is usually missing
    for (int last = 0, next = 1; next < timeline.size(); ++next) {
      if (!filled_[next]) continue;
      if (next - last > (timeline.period.is_day() ? longest_usual_gap : 1))
        return sheet_.warn(fmt::format(
            "there are no figures between {} and {}; that time counts as one without orders",
            timeline.label(last), timeline.label(next)));
      last = next;
    }
  }

  const Sheet& sheet_;
  PlacedCells placed_;
  std::vector<bool> filled_;  ///< Per period.
  // Per product.
  std::vector<std::string> names_;
  std::vector<std::vector<OrderLine>> lines_;
  double ordered_ = 0;
  double returned_ = 0;
  std::map<std::string_view, std::size_t> spellings_;
  std::map<std::string, std::size_t> composed_;
  std::map<std::string, std::string_view> loose_;
  std::vector<std::string> recoded_;
  std::vector<std::string> twins_;
};

History read_long(const Sheet& sheet, const HistoryLayout& layout) {
  const std::vector<std::size_t>& rows = layout.rows;
  HistoryBuilder builder(sheet, layout.dates);
  NumberReader numbers(sheet);
  const std::size_t quantity = layout.quantity.value_or(0);
  std::size_t nameless = 0;
  for (const std::size_t row : rows) {
    if (layout.quantity) numbers.observe(row, quantity);
    nameless += layout.name && sheet.cell(row, *layout.name).empty() ? 1 : 0;
  }
  const bool grouped = 2 * nameless >= rows.size();  // as in a pivot table
  if (grouped) sheet.warn("rows without a product are taken as of the product above");

  CellPlace name{layout.name ? rows.front() : layout.header, layout.name.value_or(quantity)};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (layout.name && !(grouped && sheet.cell(rows[i], name.column).empty())) name.row = rows[i];
    if (layout.quantity && layout.name && sheet.cell(rows[i], quantity).empty())
      sheet.fail(rows[i], quantity, "the quantity is missing");
    const std::optional<double> units = layout.quantity ? numbers.count(rows[i], quantity) : 1;
    builder.add(builder.product(name, true), i, units, {rows[i], quantity});
  }
  return builder.finish();
}

History read_wide(const Sheet& sheet, const HistoryLayout& layout) {
  HistoryBuilder builder(sheet, layout.dates);
  NumberReader numbers(sheet);
  for (const std::size_t row : layout.rows) {
    for (const std::size_t column : layout.columns) numbers.observe(row, column);
  }
  const std::size_t width = layout.columns.size();
  const bool across = layout.kind == HistoryLayout::Kind::period_columns;
  const bool row_per_year = across && layout.dates.places.front().row != layout.header;
  for (std::size_t k = 0; k < width && !across; ++k)
    builder.product({layout.header, layout.columns[k]}, false);

  for (std::size_t i = 0; i < layout.rows.size(); ++i) {
    const std::size_t row = layout.rows[i];
    const CellPlace name{row, layout.name.value_or(0)};
    const auto is_filled = [&](std::size_t column) { return !sheet.cell(row, column).empty(); };
    if (across && (means_total(sheet.cell(row, name.column)) ||
                   (!is_filled(name.column) && std::ranges::none_of(layout.columns, is_filled))))
      continue;
    const std::size_t of_row = across ? builder.product(name, row_per_year) : 0;
    for (std::size_t k = 0; k < width; ++k) {
      const CellPlace at{row, layout.columns[k]};
      const std::size_t product =
          across ? of_row : builder.product({layout.header, at.column}, true);
      builder.add(product, across ? (row_per_year ? i * width : 0) + k : i,
                  numbers.count(row, at.column), at);
    }
  }
  return builder.finish();
}

/// A last week or month that is far below the others was probably not over when the file was made.
void warn_of_partial_ends(const Sheet& sheet, const History& history) {
  const int count = history.timeline.size();
  if (history.timeline.period.is_day() || count < 5) return;
  std::vector<double> totals(count);
  for (const std::vector<double>& series : history.quantities)
    std::ranges::transform(totals, series, totals.begin(), std::plus<>());
  const double least_inner = *std::min_element(totals.begin() + 1, totals.end() - 1);
  for (const int end : {0, count - 1}) {
    if (totals[end] < 0.5 * least_inner)
      sheet.warn(fmt::format(
          "the {} {} has under half the orders of any other; if it is incomplete, take it out",
          end == 0 ? "first" : "last", history.timeline.period.name()));
  }
}

}  // namespace

History read_history(const Sheet& sheet, const ProductNames* known) {
  HistoryLayout layout = find_layout(sheet, known);
  History history;
  try {
    history = layout.kind == HistoryLayout::Kind::long_table ? read_long(sheet, layout)
                                                             : read_wide(sheet, layout);
  } catch (const TooLargeError&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}. The table was read with {}; --layout and --column say otherwise",
                    error.what(), describe(layout.reading)));
  }
  if (history.products.empty())
    throw InputError(sheet.name() + ": no row holds a product's orders");
  warn_of_partial_ends(sheet, history);
  layout.reading.period = history.timeline.period.name();
  sheet.report(std::move(layout.reading));
  return history;
}

}  // namespace selsp
