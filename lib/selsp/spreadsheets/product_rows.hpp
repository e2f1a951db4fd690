#pragma once

#include <map>
#include <string>
#include <vector>

#include "selsp/spreadsheets/headers.hpp"
#include "selsp/spreadsheets/product_names.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {

/// One product's figures, in the plant's time unit. Empty cells are left out.
struct ProductRow {
  std::string name;
  std::string place;
  std::map<std::string, double> figures;
  std::size_t row = 0;
};

/// Reads a table with a row per product, under a header that has "name". Throws InputError.
std::vector<ProductRow> read_product_rows(const Header& header, const UnitConverter& units);

/// From a table with a row for each of `names`, the values of each of `keys`: [key][product]. Rows
/// of other products are left out, with a warning. Throws InputError if a value is missing.
std::vector<std::vector<double>> read_per_product(const Sheet& sheet,
                                                  const std::vector<std::string>& keys,
                                                  const ProductNames& names);

}  // namespace selsp
