#include "selsp/spreadsheets/dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>

#include "selsp/core/calendar.hpp"

#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

using DateOrder = TableOptions::DateOrder;
constexpr std::array all_orders{DateOrder::day_first, DateOrder::month_first,
                                DateOrder::year_first};

/// The parts of a date, in the order written.
struct DateParts {
  std::array<int, 3> numbers{};
  std::array<std::size_t, 3> lengths{};
  std::size_t count = 0;
  int named_month = 0;
  std::optional<int> serial_day;
};

int is_letter(int byte) { return isalpha(byte) != 0 || byte >= 0x80 ? 1 : 0; }

bool is_date_filler(const std::string& word) {
  return is_weekday_name(word) || word == "st" || word == "nd" || word == "rd" || word == "th" ||
         word == "of";
}

/// Whether what follows a date is nothing, or a time of day.
bool is_time_of_day(std::string_view rest) {
  if (rest.empty() || rest == ".") return true;
  const std::size_t digits = rest.find_first_not_of("T ,_");
  const std::size_t colon = rest.find_first_not_of("0123456789", digits);
  return digits > 0 && colon != std::string_view::npos && colon > digits && rest[colon] == ':';
}

std::optional<DateParts> parts_of(std::string_view text) {
  DateParts parts;
  // Spreadsheets count days from 30 December 1899; these are the years 1954 to 2118.
  std::string as_number(text.substr(0, 20));
  std::ranges::replace(as_number, ',', '.');
  if (const double serial = plain_number(as_number).value_or(0);
      serial >= 20'000 && serial < 80'000)
    return DateParts{.serial_day = static_cast<int>(serial) - 25'569};
  std::size_t at = 0;
  const auto take = [&](int (*belongs)(int)) {
    const std::size_t start = at;
    while (at < text.size() && belongs(static_cast<unsigned char>(text[at])) != 0) ++at;
    return text.substr(start, at - start);
  };
  while (at < text.size() && parts.count + (parts.named_month > 0 ? 1 : 0) < 3) {
    if (const std::string_view digits = take(isdigit); !digits.empty()) {
      const int value = digits.size() <= 8 ? static_cast<int>(plain_number(digits).value_or(0)) : 0;
      if (digits.size() == 8 && parts.count == 0) {
        parts = {{value / 10'000, value / 100 % 100, value % 100}, {4, 2, 2}, 3};
      } else {
        parts.lengths[parts.count] = digits.size();
        parts.numbers[parts.count++] = value;
      }
    } else if (const std::string word = lower_case(take(is_letter)); !word.empty()) {
      if (parts.named_month == 0 && month_named(word) > 0) {
        parts.named_month = month_named(word);
      } else if (!is_date_filler(word)) {
        return std::nullopt;
      }
    } else if (std::string_view(" -/.,").find(text[at++]) == std::string_view::npos) {
      return std::nullopt;
    }
  }
  const bool whole = parts.count + (parts.named_month > 0 ? 1 : 0) == 3;
  return whole && is_time_of_day(text.substr(at)) ? std::optional(parts) : std::nullopt;
}

/// The order matters only where the parts themselves leave it open.
std::optional<int> day_of(const DateParts& parts, DateOrder order) {
  if (parts.serial_day) return parts.serial_day;
  const std::size_t last = parts.count - 1;
  const bool year_first =
      parts.lengths[0] == 4 || (order == DateOrder::year_first && parts.lengths[last] != 4);
  if (order == DateOrder::year_first && !year_first && parts.named_month == 0) return std::nullopt;
  const std::size_t year_at = year_first ? 0 : last;
  int year = parts.numbers[year_at];
  if (parts.lengths[year_at] == 2) year += year < 70 ? 2000 : 1900;
  int month = parts.numbers[1];
  int day = parts.numbers[last - year_at];
  if (parts.named_month > 0) {
    month = parts.named_month;
  } else if (!year_first && order == DateOrder::month_first) {
    std::swap(month, day);
  }
  if (year < 1900 || year > 2200) return std::nullopt;
  return day_number({year, month, day});
}

int span_of(const std::vector<int>& days) {
  return std::ranges::max(days) - std::ranges::min(days);
}

}  // namespace

bool looks_like_date(std::string_view text, bool serials) {
  const auto parts = parts_of(text);
  return parts && (serials || !parts->serial_day) &&
         std::ranges::any_of(all_orders,
                             [&](DateOrder order) { return day_of(*parts, order).has_value(); });
}

std::vector<std::vector<int>> date_readings(const Sheet& sheet, const DateCells& cells) {
  const DateOrder told = sheet.options().date_order;
  std::vector<std::pair<DateOrder, std::vector<int>>> readings;
  for (const DateOrder order : all_orders) {
    if (told == DateOrder::detect || told == order) readings.push_back({order, {}});
  }
  for (const CellPlace& at : cells.places) {
    const std::string text = cells.text(at);
    const auto parts = parts_of(text);
    std::erase_if(readings,
                  [&](const auto& reading) { return !parts || !day_of(*parts, reading.first); });
    if (readings.empty() || !parts) {
      const char* order = told == DateOrder::detect ? "the dates above it" : "--date-order";
      sheet.fail(at.row, at.column,
                 looks_like_date(text, true)
                     ? fmt::format("{} does not have the order of day and month of {}",
                                   quoted_cell(text), order)
                     : quoted_cell(text) + " is not a date; write it as 2024-03-31");
    }
    for (auto& [order, days] : readings) days.push_back(day_of(*parts, order).value_or(0));
  }
  std::vector<std::vector<int>> distinct;
  for (auto& [order, days] : readings) {
    // Two-digit years are seldom first, and taking a day for one scatters the dates over decades.
    const bool scattered = order == DateOrder::year_first && !distinct.empty() &&
                           span_of(days) > span_of(distinct.front());
    if (!scattered && std::ranges::count(distinct, days) == 0) distinct.push_back(std::move(days));
  }
  return distinct;
}

int month_named(const std::string& word) {
  constexpr std::array<std::string_view, 12> english{
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  // In German, French, Spanish, Portuguese, Italian and Dutch, as spreadsheets write them.
  constexpr std::array<std::string_view, 12> others{
      " januar janv janvier ene enero janeiro gen gennaio januari ",
      " februar févr février febrero fev fevereiro febbraio februari ",
      " mär mrz märz mars marzo março mrt maart ",
      " avr avril abr abril aprile ",
      " mai mayo maio mag maggio mei ",
      " juni juin junio junho giu giugno ",
      " juli juil juillet julio julho lug luglio ",
      " août ago agosto augustus ",
      " septembre septiembre set setembro settembre ",
      " okt oktober octobre octubre out outubro ott ottobre ",
      " novembre noviembre novembro ",
      " dez dezember déc décembre dic diciembre dezembro dicembre "};
  for (int month = 0; month < 12 && word.size() >= 3; ++month) {
    if (english[month].starts_with(word) || listed(others[month], word)) return month + 1;
  }
  return 0;
}

bool is_weekday_name(const std::string& word) {
  constexpr std::array<std::string_view, 7> days{"monday", "tuesday",  "wednesday", "thursday",
                                                 "friday", "saturday", "sunday"};
  return word.size() >= 3 &&
         std::ranges::any_of(days, [&](std::string_view day) { return day.starts_with(word); });
}

}  // namespace selsp
