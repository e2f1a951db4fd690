#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

/// Finds a table's labels among a plant's products. Where a label is not there as written, its
/// `loose_name` decides.
class ProductNames {
 public:
  explicit ProductNames(std::vector<std::string> names);

  [[nodiscard]] std::optional<std::size_t> find(std::string_view label) const;
  /// Those that have the `loose_name` of another.
  [[nodiscard]] std::vector<std::string> twins() const;

  [[nodiscard]] const std::vector<std::string>& all() const { return names_; }

 private:
  std::vector<std::string> names_;
  std::map<std::string, std::size_t, std::less<>> exact_;
  std::multimap<std::string, std::size_t> loose_;
};

/// With its accents in one encoding: Unicode's composed form, and mended where UTF-8 was once
/// taken for Windows-1252.
std::string composed_name(std::string_view name);
/// What is left of that without letter case, double spaces, a closing full stop and a code's
/// leading zeros, which spreadsheets lose.
std::string loose_name(std::string_view name);

}  // namespace selsp
