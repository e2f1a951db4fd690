#pragma once

#include <string>
#include <vector>

#include "selsp/spreadsheets/product_names.hpp"
#include "selsp/spreadsheets/sheet.hpp"
#include "selsp/spreadsheets/timeline.hpp"

namespace selsp {

/// Units ordered per product and period, from the first to the last.
struct History {
  static constexpr double max_entries = 5e7;

  Timeline timeline;
  std::vector<std::string> products;
  std::vector<std::vector<double>> quantities;  ///< [product][period]
};

/// Reads orders as rows of date, product and quantity, or with a column per product, or with a
/// column per period. A plant's products, if `known`, help to find their column. Throws InputError.
History read_history(const Sheet& sheet, const ProductNames* known = nullptr);

}  // namespace selsp
