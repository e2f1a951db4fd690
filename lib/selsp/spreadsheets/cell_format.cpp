#include "selsp/spreadsheets/cell_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/calendar.hpp"
#include "selsp/core/text.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {

CellFormat::CellFormat(std::string_view code) {
  std::string marks;
  std::string literal;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char letter = code[at];
    if (letter == '"' || letter == '[') {
      const std::size_t end = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      if (letter == '"') literal += inside;
      // Brackets hold a colour, a currency, or the elapsed time's largest part.
      if (letter == '[' && inside.find_first_not_of("hmsHMS") == std::string_view::npos)
        marks += inside;
      at = end;
    } else if (letter == '\\' || letter == '_' || letter == '*') {
      if (++at < code.size() && letter == '\\') literal += code[at];
    } else {
      marks += letter;
    }
  }
  marks = lower_case(marks);
  const auto has = [&](const char* any) { return marks.find_first_of(any) != std::string::npos; };
  if (has("yd") || (has("m") && !has("hs0#"))) {
    kind_ = Kind::date;
  } else if (has("h")) {
    kind_ = has("s") ? Kind::hours_minutes_seconds : Kind::hours_minutes;
  } else if (has("s")) {
    kind_ = Kind::minutes_seconds;
  } else if (has("%")) {
    kind_ = Kind::percent;
  } else if (names_time(literal)) {
    unit_ = " " + std::string(trimmed(literal));
  }
}

CellFormat CellFormat::built_in(int id) {
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  if (within(9, 10)) return CellFormat("0%");
  if (id == 18 || id == 20 || id == 32) return CellFormat("h:mm");
  if (id == 19 || id == 21 || id == 33 || id == 46) return CellFormat("h:mm:ss");
  if (id == 45 || id == 47) return CellFormat("mm:ss");
  // Those from 27 on are East Asian.
  if (within(14, 17) || id == 22 || within(27, 31) || within(34, 36) || within(50, 58))
    return CellFormat("y-m-d");
  return {};
}

RawCell CellFormat::shown(double value, bool from_1904) const {
  constexpr double seconds_per_day = 86'400;
  constexpr double year_10000 = 2'958'466;
  if (kind_ == Kind::percent) return {fmt::format("{:.15g} %", 100 * value), true};
  if (kind_ == Kind::number || value < 0 || value >= year_10000)
    return {fmt::format("{:.15g}{}", value, unit_), true};
  if (kind_ == Kind::minutes_seconds)
    return {fmt::format("{:.12g} s", value * seconds_per_day), true};

  const long long seconds = std::llround(value * seconds_per_day);
  const auto clock = [](long long time) {
    return fmt::format("{}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60);
  };
  if (kind_ == Kind::hours_minutes && seconds % 60 == 0)
    return {fmt::format("{}:{:02}", seconds / 3600, seconds / 60 % 60)};
  if (kind_ != Kind::date) return {clock(seconds)};
  // The serial numbers of 1 January 1970.
  const std::string day =
      iso_date(static_cast<int>(seconds / 86'400) - (from_1904 ? 24'107 : 25'569));
  return {seconds % 86'400 == 0 ? day : day + " " + clock(seconds % 86'400)};
}

}  // namespace selsp
