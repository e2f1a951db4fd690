#include "selsp/spreadsheets/date_columns.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/headers.hpp"
#include "selsp/spreadsheets/numbers.hpp"
#include "selsp/spreadsheets/period_labels.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

using DateUnit = PeriodLabel::Unit;

bool is_bare_number(std::string_view text) {
  return !text.empty() && text.size() <= 4 &&
         text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// What a column's cells say of time. A finer one is better, and all are worse than a date.
struct TimeClaim {
  int by_heading = 0;
  bool full_dates = false;
  DateUnit unit = DateUnit::unmarked;  ///< Of its labels.
  bool needs_year = false;
  bool bare = false;  ///< Numbers that only the heading makes periods.

  [[nodiscard]] auto rank() const {
    const int fineness = unit == DateUnit::day       ? 5
                         : unit == DateUnit::week    ? 4
                         : unit == DateUnit::quarter ? 2
                         : unit == DateUnit::year    ? 1
                                                     : 3;
    return std::tuple(by_heading == TableColumn::mapped, full_dates,
                      full_dates ? by_heading : fineness, !needs_year);
  }
};

std::optional<TimeClaim> time_claim(const TableColumn& column, const TableOptions& options) {
  const std::string_view heading = column.heading();
  const std::vector<std::string> words = words_of(heading.substr(0, 200));
  const std::optional<DateUnit> named = unit_in_heading(heading);
  TimeClaim claim;
  claim.by_heading = is_mapped(options, "date", heading)                     ? TableColumn::mapped
                     : words == std::vector<std::string>{"date"}             ? 3
                     : is_heading_for("date", heading)                       ? 2
                     : named || any_listed(" date datum fecha data ", words) ? 1
                                                                             : 0;
  const bool numbers_count = claim.by_heading == TableColumn::mapped || column.headed_as_calendar();

  constexpr std::size_t sample = 20;
  int filled = 0;
  int dates = 0;
  int labels = 0;
  for (std::size_t i = 0; i < std::min(column.size(), sample); ++i) {
    const std::string_view text = column.cell(i);
    filled += text.empty() || means_total(text) ? 0 : 1;
    if (looks_like_date(
            text, claim.by_heading > 1 || (claim.by_heading == 1 && (!named || numbers_count)))) {
      ++dates;
    } else if (numbers_count && is_bare_number(text) &&
               (named || claim.by_heading == TableColumn::mapped)) {
      std::tie(claim.unit, claim.needs_year, claim.bare) =
          std::tuple(named.value_or(DateUnit::unknown), true, true);
      ++labels;
    } else if (const auto label = period_label(text, claim.by_heading > 0)) {
      // Product codes such as "P1" and "M-10" read as periods too.
      if (!label->year && claim.by_heading == 0 && std::ranges::any_of(text, isdigit) &&
          text.find(' ') == std::string_view::npos)
        continue;
      claim.unit = label->unit == DateUnit::unmarked && named == DateUnit::week ? DateUnit::week
                                                                                : label->unit;
      claim.needs_year = !label->year;
      ++labels;
    }
  }
  claim.full_dates = dates >= labels;
  // Under a plain heading one date is enough, so that a faulty one is named and not skipped.
  const int found = std::max(dates, labels);
  const bool plain = claim.by_heading == TableColumn::mapped || (found > 0 && claim.by_heading > 1);
  return plain || (found > 0 && 10 * found >= 7 * filled) ? std::optional(claim) : std::nullopt;
}

bool is_time_heading(std::string_view text) {
  return looks_like_date(text, false) || period_label(text, false);
}

/// For headings that are all numbers: consecutive years, or periods from 1, or months as "202501".
std::optional<DatesAcross> numbers_across(const Sheet& sheet, std::size_t row) {
  DatesAcross found{row};
  for (std::size_t column = 1; column < sheet.width(row); ++column) {
    if (plain_number(sheet.cell(row, column))) found.columns.push_back(column);
  }
  if (found.columns.size() < 3) return std::nullopt;
  const auto value = [&](std::size_t i) {
    return plain_number(sheet.cell(row, found.columns[i])).value_or(0);
  };
  bool consecutive = true;
  bool dated = true;
  for (std::size_t i = 0; i < found.columns.size(); ++i) {
    const std::string_view text = sheet.cell(row, found.columns[i]);
    consecutive = consecutive && value(i) == value(0) + static_cast<double>(i);
    dated = dated && (period_label(text, true) || looks_like_date(text, true)) &&
            (i == 0 || value(i) > value(i - 1));
  }
  if (!dated) found.prefix = value(0) >= 1990 ? "year " : "period ";
  return dated || (consecutive && (value(0) == 1 || (value(0) >= 1990 && value(0) <= 2060)))
             ? std::optional(found)
             : std::nullopt;
}

}  // namespace

std::optional<std::size_t> header_above_dates(const Sheet& sheet) {
  std::optional<std::size_t> best;
  int most_headings = 0;
  for (std::size_t row = 0; row + 1 < std::min(sheet.rows(), Sheet::most_title_rows); ++row) {
    std::vector<std::size_t> below(std::min<std::size_t>(20, sheet.rows() - row - 1));
    std::iota(below.begin(), below.end(), row + 1);
    bool has_dates = false;
    bool is_data = false;
    int headings = 0;
    for (std::size_t index = 0;
         index < std::max(sheet.width(row), sheet.width(row + 1)) && !is_data; ++index) {
      const TableColumn column(sheet, row, below, index);
      const bool dated = time_claim(column, sheet.options()).has_value();
      is_data = dated && (is_time_heading(column.heading()) || looks_like_count(column.heading()));
      has_dates = has_dates || dated;
      headings += column.heading().empty() ? 0 : 1;
    }
    // A title is narrower than the header, and a row of units comes after it.
    if (has_dates && !is_data && headings > most_headings)
      std::tie(best, most_headings) = std::pair(row, headings);
    if (best && is_data && row > *best + 1) break;
  }
  return best;
}

DatesDown dates_down(const Sheet& sheet, std::size_t header, const std::vector<std::size_t>& rows,
                     const std::vector<TableColumn>& columns) {
  std::vector<std::pair<TimeClaim, const TableColumn*>> claims;
  for (const TableColumn& column : columns) {
    if (const auto claim = time_claim(column, sheet.options()))
      claims.emplace_back(*claim, &column);
  }
  if (claims.empty())
    throw InputError(sheet.place(header) +
                     ": no column holds dates; name it with --column date=HEADER");
  const auto column_of = [&](DateUnit unit) -> std::optional<std::size_t> {
    for (const auto& [claim, column] : claims) {
      if (!claim.full_dates && claim.unit == unit) return column->index();
    }
    return std::nullopt;
  };
  const auto year = column_of(DateUnit::year);
  const auto month = column_of(DateUnit::month);
  // Beside a week or a month alone, "Day" does not count from the history's start.
  if (!(year && month) && (month || column_of(DateUnit::week)))
    std::erase_if(claims, [](const auto& entry) {
      return entry.first.bare && entry.first.unit == DateUnit::day &&
             entry.first.by_heading != TableColumn::mapped;
    });
  std::ranges::stable_sort(claims, std::greater<>(),
                           [](const auto& entry) { return entry.first.rank(); });
  const TimeClaim claim = claims[0].first;
  const TableColumn& best = *claims[0].second;
  if (claims.size() > 1 && claims[1].first.rank() == claim.rank() &&
      !best.equals(*claims[1].second)) {
    throw InputError(
        fmt::format("{0}: both '{1}' and '{2}' could be the date; choose with --column 'date={1}' "
                    "or --column 'date={2}'",
                    sheet.place(header), best.heading(), claims[1].second->heading()));
  }

  DatesDown found{{.heading = std::string(best.heading())}, {best.index()}};
  for (const std::size_t row : rows) {
    const bool continued = sheet.cell(row, best.index()).empty() && !found.cells.places.empty();
    found.cells.places.push_back(continued ? found.cells.places.back()
                                           : CellPlace{row, best.index()});
    found.continued += continued ? 1 : 0;
  }
  const bool with_year =
      !claim.full_dates && claim.needs_year && claim.unit != DateUnit::year && year;
  const bool with_month = with_year && claim.unit == DateUnit::day && month;
  if (with_month) found.columns.push_back(month.value_or(0));
  if (with_year && (with_month || claim.unit != DateUnit::day))
    found.columns.push_back(year.value_or(0));
  const std::string prefix =
      claim.bare && !claim.full_dates && !with_month ? word_for(claim.unit) + " " : "";
  found.cells.text = [&sheet, prefix, parts = found.columns](const CellPlace& at) {
    const auto part = [&](std::size_t i) { return sheet.cell(at.row, parts[i]); };
    if (parts.size() == 3) return fmt::format("{} {} {}", part(2), part(1), part(0));
    return parts.size() == 2 ? fmt::format("{}{} {}", prefix, part(0), part(1))
                             : prefix + std::string(part(0));
  };
  return found;
}

std::optional<DatesAcross> dates_across(const Sheet& sheet, bool numbered) {
  for (std::size_t row = 0; row + 1 < std::min(sheet.rows(), Sheet::most_title_rows); ++row) {
    DatesAcross found{row};
    std::size_t above_figures = 0;
    for (std::size_t column = 0; column < sheet.width(row); ++column) {
      const std::string_view text = sheet.cell(row, column);
      // The corner above the products may name the year.
      const bool dated =
          is_time_heading(text) && (column > 0 || looks_like_count(sheet.cell(row + 1, 0)));
      // After the first date, a heading that is a slip for one is an error and not to be skipped.
      const auto is_long_word = [](const std::string& word) {
        return word.size() > 3 && std::isdigit(static_cast<unsigned char>(word[0])) == 0;
      };
      const bool slip = !dated && !found.columns.empty() && std::ranges::any_of(text, isdigit) &&
                        std::ranges::none_of(words_of(text), is_long_word) &&
                        !any_listed(" sum avg ytd ", words_of(text));
      if (dated || slip) found.columns.push_back(column);
      const std::string_view below = sheet.cell(row + 1, column);
      above_figures += dated && (below.empty() || below == "-" || looks_like_count(below)) ? 1 : 0;
    }
    const bool has_figures = std::ranges::any_of(
        found.columns, [&](std::size_t column) { return !sheet.cell(row + 1, column).empty(); });

    if (above_figures > 1 && 2 * above_figures > found.columns.size() && (has_figures || numbered))
      return found;
    if (auto numbers = numbered ? numbers_across(sheet, row) : std::nullopt) return numbers;
  }
  return std::nullopt;
}

}  // namespace selsp
