#pragma once

#include <string>
#include <vector>

#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

/// Units ordered per product and calendar day, from the first date to the last.
struct History {
  static constexpr int max_days = 36'600;
  static constexpr double max_entries = 5e7;

  int first_day = 0;  ///< Days since 1970.
  std::vector<std::string> products;
  std::vector<std::vector<double>> quantities;  ///< [product][day]

  [[nodiscard]] int days() const { return static_cast<int>(quantities.front().size()); }
};

/// Reads orders as rows of date, product and quantity, or with a column per product, or with a
/// column per day. Returns count against the same day's orders. Throws InputError.
History read_history(const Sheet& sheet);

}  // namespace selsp
