#include "selsp/formats/csv.hpp"

#include <algorithm>

#include "selsp/core/text.hpp"

namespace selsp {

std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first;
  if (!formula && text.find_first_of(",;\t\"\r\n") == std::string_view::npos)
    return std::string(text);
  std::string field = formula ? "\"'" : "\"";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

std::string_view csv_start(const std::vector<std::string>& texts) {
  return std::ranges::all_of(texts, is_ascii) ? "" : "\xEF\xBB\xBF";
}

}  // namespace selsp
