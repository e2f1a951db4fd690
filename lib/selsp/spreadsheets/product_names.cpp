#include "selsp/spreadsheets/product_names.hpp"

#include <fmt/format.h>

#include "selsp/core/text.hpp"

namespace selsp {

std::string loose_name(std::string_view name) {
  if (name.find_first_not_of("0123456789") == std::string_view::npos) {
    while (name.size() > 1 && name.starts_with('0')) name.remove_prefix(1);
  }
  return lower_case(name);
}

ProductNames::ProductNames(std::vector<std::string> names) : names_(std::move(names)) {
  for (std::size_t n = 0; n < names_.size(); ++n) {
    exact_.emplace(names_[n], n);
    loose_.emplace(loose_name(names_[n]), n);
  }
}

std::optional<std::size_t> ProductNames::find(std::string_view label) const {
  if (const auto found = exact_.find(label); found != exact_.end()) return found->second;
  const std::string loose = loose_name(label);
  return loose_.count(loose) == 1 ? std::optional(loose_.find(loose)->second) : std::nullopt;
}

std::size_t ProductNames::at(const Sheet& sheet, std::size_t row, std::size_t column) const {
  const std::string_view label = sheet.cell(row, column);
  const std::optional<std::size_t> found = find(label);
  if (!found)
    sheet.fail(row, column,
               fmt::format("{} is no product; {}", quoted_cell(label), suggestion(label, names_)));
  return *found;
}

}  // namespace selsp
