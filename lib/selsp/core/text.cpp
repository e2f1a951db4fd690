#include "selsp/core/text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <locale>
#include <numeric>
#include <sstream>

#include "selsp/core/error.hpp"

namespace selsp {
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& letter : lowered) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lowered;
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char letter) { return letter < 0x80; });
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  const auto blank = [](char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
  };
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    while (!text.empty() && blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && blank(text.back())) text.remove_suffix(1);
    if (text.starts_with(no_break_space)) text.remove_prefix(2);
    if (text.ends_with(no_break_space)) text.remove_suffix(2);
  }
  return text;
}

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
#ifdef __cpp_lib_to_chars
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  const bool whole = stop == end && error == std::errc();
#else
  // libc++ reads no doubles with from_chars, and strtod would heed the host program's locale.
  if (text.empty() || text[0] == '+' ||
      text.find_first_not_of("0123456789.eE+-") != std::string_view::npos)
    return std::nullopt;
  std::istringstream in{std::string(text)};
  in.imbue(std::locale::classic());
  const bool whole = in >> value && in.eof();
#endif
  return whole && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  const std::string lowered = lower_case(word.substr(0, 100));
  const auto distance = [&](const std::string& to) {
    return edit_distance(lowered, lower_case(to));
  };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest != known.end() && 2 * distance(*nearest) <= nearest->size()) {
    return fmt::format("did you mean '{}'?", *nearest);
  }
  return fmt::format("expected one of: {}", fmt::join(known, ", "));
}

std::size_t place_of_word(std::string_view word, const std::vector<std::string>& words,
                          std::string_view kind) {
  const auto found = std::ranges::find(words, lower_case(word));
  if (found == words.end())
    throw InputError(fmt::format("unknown {} '{}'; {}", kind, word, suggestion(word, words)));
  return found - words.begin();
}

bool listed(std::string_view list, std::string_view word) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (std::size_t at = list.find(word); at != std::string_view::npos;
       at = list.find(word, at + 1)) {
    if (list[at - 1] == ' ' && list[at + word.size()] == ' ') return true;
  }
  return false;
}

bool any_listed(std::string_view list, const std::vector<std::string>& words) {
  return std::ranges::any_of(words, [&](const std::string& word) { return listed(list, word); });
}

std::string some_of(const std::vector<std::string>& items) {
  constexpr std::ptrdiff_t most_shown = 5;
  if (items.size() < 2) return items.empty() ? "" : items.front();
  const std::ptrdiff_t first = std::min(std::ssize(items) - 1, most_shown);
  const std::ptrdiff_t rest = std::ssize(items) - first;
  return fmt::format("{} and {}", fmt::join(items.begin(), items.begin() + first, ", "),
                     rest == 1 ? items.back() : fmt::format("{} more", rest));
}

std::string rounded_text(double value, int digits) {
  const double size = std::abs(value);
  if (size < 1e16 && (value == std::floor(value) || size >= std::pow(10, digits - 1)))
    return fmt::format("{:.0f}", value + 0.0);
  return fmt::format("{:.{}g}", value, digits);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string describe_count(double count) {
  if (count >= 1e12) return fmt::format("{:.2g}", count);
  if (count >= 1e9) return fmt::format("{:.1f} billion", count / 1e9);
  if (count >= 1e6) return fmt::format("{:.1f} million", count / 1e6);
  std::string digits = fmt::format("{:.0f}", count);
  if (digits.size() > 3) digits.insert(digits.size() - 3, ",");
  return digits;
}

}  // namespace selsp
