#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

/// Finds a table's labels among a plant's products. Where a label is not there as written, letter
/// case and a code's leading zeros do not count, since spreadsheets lose them.
class ProductNames {
 public:
  explicit ProductNames(std::vector<std::string> names);

  [[nodiscard]] std::optional<std::size_t> find(std::string_view label) const;
  /// Throws InputError with the nearest name.
  [[nodiscard]] std::size_t at(const Sheet& sheet, std::size_t row, std::size_t column) const;

  [[nodiscard]] const std::vector<std::string>& all() const { return names_; }

 private:
  std::vector<std::string> names_;
  std::map<std::string, std::size_t, std::less<>> exact_;
  std::multimap<std::string, std::size_t> loose_;
};

/// What is left of a name without letter case and a code's leading zeros.
std::string loose_name(std::string_view name);

}  // namespace selsp
