#include "selsp/spreadsheets/labelled_periods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "selsp/core/calendar.hpp"
#include "selsp/spreadsheets/period_labels.hpp"

namespace selsp {
namespace {

using LabelUnit = PeriodLabel::Unit;

/// For labels without a year: it begins on a Monday, and is no leap year.
constexpr int plain_year = 2001;

class LabelReader {
 public:
  LabelReader(const Sheet& sheet, const DateCells& cells) : sheet_(sheet), cells_(cells) {
    for (const CellPlace& at : cells.places) {
      const std::optional<PeriodLabel> label = period_label(cells.text(at), true);
      const bool alike =
          label && (labels_.empty() || (label->unit == labels_[0].unit &&
                                        label->year.has_value() == labels_[0].year.has_value()));
      if (!label || !alike)
        fail(labels_.size(),
             fmt::format("is no period like {}", quoted_cell(cells.text(cells.places[0]))));
      labels_.push_back(label.value_or(PeriodLabel()));
    }
  }

  LabelledPeriods read() {
    const LabelUnit unit = settled_unit();
    LabelledPeriods found{period_of(unit), {}, labels_[0].year.has_value()};
    const int per_year = unit == LabelUnit::month     ? 12
                         : unit == LabelUnit::quarter ? 4
                         : unit == LabelUnit::week    ? std::max(52, highest())
                                                      : 0;
    if (!found.dated && per_year > 0 && highest() <= std::min(per_year, 53))
      run_on_past_new_year(per_year);
    for (std::size_t i = 0; i < labels_.size(); ++i) {
      const PeriodLabel& label = labels_[i];
      const int year = label.year.value_or(plain_year);
      if (found.dated && unit == LabelUnit::month && label.number > 12) fail(i, "is no month");
      if ((label.number - 1) * found.period.mean_days() > Timeline::max_days)
        fail(i, "is past the limit of 100 years");
      found.first_days.push_back(
          found.period.months
              ? first_day_of_month(12 * year + (label.number - 1) * found.period.count)
              : first_day_of_week(year, 1) + (label.number - 1) * found.period.count);
    }
    if (labels_[0].short_year && unit == LabelUnit::month) require_close_months(found.first_days);
    return found;
  }

 private:
  static TotalPeriod period_of(LabelUnit unit) {
    if (unit == LabelUnit::day || unit == LabelUnit::week) return {unit == LabelUnit::day ? 1 : 7};
    return {unit == LabelUnit::month ? 1 : unit == LabelUnit::quarter ? 3 : 12, true};
  }

  [[nodiscard]] int highest() const {
    return std::ranges::max(labels_, {}, &PeriodLabel::number).number;
  }

  [[nodiscard]] LabelUnit settled_unit() const {
    using Period = TableOptions::Period;
    const Period told = sheet_.options().period;
    const LabelUnit own = labels_[0].unit;
    const bool open = own == LabelUnit::unmarked || own == LabelUnit::unknown;
    if (told != Period::detect) {
      const LabelUnit unit = told == Period::day    ? LabelUnit::day
                             : told == Period::week ? LabelUnit::week
                                                    : LabelUnit::month;
      if (open ? unit == LabelUnit::day && labels_[0].year : unit != own)
        fail(0, fmt::format("is no {0}, as --period {0} would have it", word_for(unit)));
      return unit;
    }
    if (own == LabelUnit::unknown)
      fail(0, "does not say how long it is; give --period day, --period week or --period month");
    if (!open) return own;
    // Thirteen would be fiscal periods of four weeks.
    const bool weeks = unit_in_heading(cells_.heading) == LabelUnit::week ||
                       (highest() > 13 && !labels_[0].short_year);
    return weeks ? LabelUnit::week : LabelUnit::month;
  }

  /// So that January follows December.
  void run_on_past_new_year(int per_year) {
    if (cells_.one_each) {
      int years = 0;
      int last = 0;
      for (PeriodLabel& label : labels_) {
        years += label.number <= last - per_year / 2 ? 1 : 0;
        last = label.number;
        label.number += years * per_year;
      }
      return;
    }
    std::set<int> numbers;
    for (const PeriodLabel& label : labels_) numbers.insert(label.number);
    int first = *numbers.begin();
    int widest_gap = 0;
    int before = *numbers.rbegin() - per_year;
    for (const int number : numbers) {
      if (number - before > widest_gap)
        std::tie(first, widest_gap) = std::pair(number, number - before);
      before = number;
    }
    for (PeriodLabel& label : labels_) label.number += label.number < first ? per_year : 0;
    sheet_.warn(
        "the periods have no year, so rows with the same one are added up; if there are several "
        "years, give them a column");
  }

  /// "Sep-24", "Sep-25" and "Sep-26" are days.
  void require_close_months(const std::vector<int>& first_days) const {
    const std::set<int> distinct(first_days.begin(), first_days.end());
    const int span = month_number(*distinct.rbegin()) - month_number(*distinct.begin()) + 1;
    if (span > 3 * std::ssize(distinct) && sheet_.options().period == TableOptions::Period::detect)
      fail(0, "could be a month or a day; give --period month, or write days with their year");
  }

  [[noreturn]] void fail(std::size_t index, const std::string& cause) const {
    const CellPlace& at = cells_.places[index];
    sheet_.fail(at.row, at.column, quoted_cell(cells_.text(at)) + " " + cause);
  }

  const Sheet& sheet_;
  const DateCells& cells_;
  std::vector<PeriodLabel> labels_;
};

}  // namespace

LabelledPeriods read_labels(const Sheet& sheet, const DateCells& cells) {
  return LabelReader(sheet, cells).read();
}

}  // namespace selsp
