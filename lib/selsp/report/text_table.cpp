#include "selsp/report/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace selsp {
namespace {

std::size_t characters(const std::string& utf8) {
  return std::ranges::count_if(utf8, [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

std::string TextTable::str() const {
  std::vector<std::size_t> widths(rows_.front().size());
  for (const auto& row : rows_) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], characters(row[i]));
  }
  std::string text;
  for (const auto& row : rows_) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - characters(row[i]), ' ');
      text += i < text_columns_ ? row[i] + padding : padding + row[i];
      text += "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string wrapped(std::string text) {
  constexpr std::size_t width = 100;
  for (std::size_t start = 0; text.size() > start + width;) {
    const std::size_t space = text.rfind(' ', start + width);
    if (space == std::string::npos || space < start) break;
    text[space] = '\n';
    start = space + 1;
  }
  return text;
}

std::string format_like(double value, double scale) {
  const double digits = std::isnormal(scale) ? std::floor(std::log10(std::abs(scale))) + 1 : 1;
  return fmt::format("{:.{}f}", value, static_cast<int>(std::clamp(5 - digits, 0.0, 15.0)));
}

std::string format_percent(double fraction, int decimals) {
  return fmt::format("{:.{}f} %", 100 * fraction, decimals);
}

}  // namespace selsp
