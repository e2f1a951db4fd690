#include "selsp/spreadsheets/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// A cell taken apart: "-€ 1 234,5e3 /h" is "-", "1'234,5", "e3" and "€ /h".
struct Spelling {
  bool negative = false;
  std::string digits;
  std::string exponent;
  std::string unit;
};

/// The length of the thousands separator, other than point and comma, that `text` begins with.
std::size_t spacer_length(std::string_view text) {
  for (const std::string_view spacer : {" ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"}) {
    if (text.size() > spacer.size() && text.starts_with(spacer) && is_digit(text[spacer.size()]))
      return spacer.size();
  }
  return 0;
}

std::optional<Spelling> spelling_of(std::string_view text) {
  Spelling spelling;
  if (text.size() > 2 && text.starts_with('(') && text.ends_with(')')) {
    spelling.negative = true;
    text = text.substr(1, text.size() - 2);
  }
  std::size_t at = text.find_first_of("0123456789");
  if (at == std::string_view::npos) return std::nullopt;
  if (at > 0 && (text[at - 1] == '.' || text[at - 1] == ',')) --at;
  std::string before(text.substr(0, at));
  for (const std::string_view sign : {"-", "\u2212", "\u2013", "+"}) {
    if (const std::size_t found = before.find(sign); found != std::string::npos) {
      before.erase(found, sign.size());
      spelling.negative = sign != "+";
    }
  }
  if (!trimmed(before).empty() && !is_currency(trimmed(before))) return std::nullopt;
  while (at < text.size()) {
    const bool plain = is_digit(text[at]) || text[at] == '.' || text[at] == ',';
    const std::size_t length = plain ? 1 : spacer_length(text.substr(at));
    if (length == 0) break;
    spelling.digits += plain ? text[at] : '\'';
    at += length;
  }
  if (at + 1 < text.size() && (text[at] == 'e' || text[at] == 'E')) {
    std::size_t end = at + (text[at + 1] == '+' || text[at + 1] == '-' ? 2 : 1);
    const std::size_t first = end;
    while (end < text.size() && is_digit(text[end])) ++end;
    if (end > first) spelling.exponent = text.substr(at, end - at);
    at += spelling.exponent.size();
  }
  const std::string_view after = trimmed(text.substr(at));
  if (after == "-") spelling.negative = true;  // as accounting systems write it
  if (after != "-") spelling.unit = before + std::string(after);
  return spelling;
}

/// Nothing unless all other marks are one separator between proper groups of digits.
std::optional<double> value_with(const Spelling& spelling, char decimal) {
  const std::string_view digits = spelling.digits;
  const std::size_t mark = std::min(digits.find(decimal), digits.size());
  std::string plain = spelling.negative ? "-" : "";
  char separator = 0;
  std::size_t group = 0;
  for (const char letter : digits.substr(0, mark)) {
    if (is_digit(letter)) {
      plain += letter;
      ++group;
      continue;
    }
    const bool proper = separator == 0 ? group >= 1 && group <= 3 && digits[0] != '0'
                                       : letter == separator && (group == 3 || group == 2);
    if (!proper) return std::nullopt;
    separator = letter;
    group = 0;
  }
  if (separator != 0 && (group != 3 || !spelling.exponent.empty())) return std::nullopt;
  if (mark < digits.size()) plain.append(".").append(digits.substr(mark + 1));
  return plain_number(plain + spelling.exponent);
}

/// "1:30" or "1:30:15", as a spreadsheet shows a duration. The first part counts as hours for now.
std::optional<Measure> clock_time(std::string_view text) {
  double hours = 0;
  double scale = 1;
  for (int part = 0; part < 3; ++part, scale /= 60) {
    const std::string_view digits = text.substr(0, text.find(':'));
    const double value = plain_number(digits).value_or(-1);
    if (value < 0 || (part > 0 && (digits.size() != 2 || value >= 60))) break;
    hours += scale * value;
    if (digits.size() == text.size())
      return Measure{hours, part < 2 ? two_part_time : three_part_time};
    text.remove_prefix(digits.size() + 1);
  }
  return std::nullopt;
}

}  // namespace

void NumberReader::observe(std::size_t row, std::size_t column) {
  const std::string_view text = sheet_.cell(row, column);
  if (sheet_.is_number(row, column)) return;
  if (text.find_first_of(".,") == std::string_view::npos) {
    if (!text.empty() && std::ranges::all_of(text, is_digit)) {
      saw_large_whole_ |= text.size() > 3;
      saw_small_whole_ |= text.size() <= 3;
    }
    return;
  }
  const auto spelling = spelling_of(text);
  if (!spelling) return;
  const bool by_point = value_with(*spelling, '.').has_value();
  const bool by_comma = value_with(*spelling, ',').has_value();
  saw_point_ = saw_point_ || (by_point && !by_comma);
  saw_comma_ = saw_comma_ || (by_comma && !by_point);
}

char NumberReader::decimal_mark() const {
  const TableOptions::Decimal told = sheet_.options().decimal;
  if (told != TableOptions::Decimal::detect)
    return told == TableOptions::Decimal::point ? '.' : ',';
  if (saw_point_ == saw_comma_) return 0;
  return saw_point_ ? '.' : ',';
}

char NumberReader::customary_mark(std::string_view text) const {
  const char separator = sheet_.separator();
  if (saw_point_ || (separator != ',' && separator != ';')) return 0;
  const char usual = separator == ',' ? '.' : ',';
  if (text.find(usual) != std::string_view::npos) return usual == '.' ? usual : '\0';
  if (!saw_small_whole_ || saw_large_whole_) return 0;
  if (!std::exchange(warned_, true))
    sheet_.warn(fmt::format(
        "{} is taken as thousands, since it stands among whole numbers; --decimal says otherwise",
        quoted_cell(text)));
  return usual;
}

std::optional<Measure> NumberReader::measure(std::size_t row, std::size_t column) const {
  const std::string_view text = sheet_.cell(row, column);
  if (text.empty() || text == "-" || text == "\u2013" || text == "\u2014") return std::nullopt;
  if (text.find(':') != std::string_view::npos) {
    if (auto duration = clock_time(text)) return duration;
  }
  const Spelling spelling = spelling_of(text).value_or(Spelling());
  const auto by_point = value_with(spelling, '.');
  const auto by_comma = value_with(spelling, ',');
  const char mark = sheet_.is_number(row, column) ? '.' : decimal_mark();
  std::optional<double> value = by_point ? by_point : by_comma;
  if (mark != 0) {
    value = mark == '.' ? by_point : by_comma;
  } else if (by_point && by_comma && *by_point != *by_comma) {
    const char customary = customary_mark(text);
    if (customary == ',') value = by_comma;
    if (customary == 0) {
      sheet_.fail(
          row, column,
          fmt::format("{} could be {} or {}; settle it with --decimal point or --decimal comma",
                      quoted_cell(text), *by_point, *by_comma));
    }
  }
  if (!value) sheet_.fail(row, column, quoted_cell(text) + " is not a number");
  return Measure{*value, spelling.unit};
}

std::optional<double> NumberReader::count(std::size_t row, std::size_t column) const {
  const auto found = measure(row, column);
  if (!found) return std::nullopt;
  if (!found->unit.empty() && !is_counting_word(lower_case(found->unit)))
    sheet_.fail(row, column, quoted_cell(sheet_.cell(row, column)) + " is not a number of units");
  return found->value;
}

bool looks_like_count(std::string_view text) {
  const auto spelling = spelling_of(text);
  if (!spelling || !(value_with(*spelling, '.') || value_with(*spelling, ','))) return false;
  const std::string unit = lower_case(trimmed(spelling->unit));
  return unit.empty() || is_counting_word(unit) || is_currency(unit);
}

bool looks_like_money(std::string_view text) {
  const auto spelling = spelling_of(text);
  if (!spelling) return false;
  const std::string& digits = spelling->digits;
  const bool cents =
      digits.size() > 3 && digits.find_last_of(".,") == digits.size() - 3 && !digits.ends_with('0');
  return cents || is_currency(trimmed(spelling->unit));
}

std::optional<Measure> parse_measure(std::string_view text) {
  const Spelling spelling = spelling_of(trimmed(text)).value_or(Spelling());
  const auto value =
      spelling.digits.find(',') == std::string::npos ? value_with(spelling, '.') : std::nullopt;
  return value ? std::optional(Measure{*value, spelling.unit}) : std::nullopt;
}

}  // namespace selsp
