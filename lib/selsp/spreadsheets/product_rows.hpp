#pragma once

#include <map>
#include <string>
#include <vector>

#include "selsp/spreadsheets/headers.hpp"
#include "selsp/spreadsheets/product_names.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {

/// One product's figures, in the plant's time unit. Empty cells are left out. A min_lot that is
/// given as a time has the key "min_run_time".
struct ProductRow {
  std::string name;
  std::string place;
  std::map<std::string, double> figures;
  std::size_t row = 0;
  bool rate_in_cycles = false;
};

/// A column whose figures depend on the time unit, and name none.
struct BareColumn {
  std::string key;
  std::string heading;
  std::string place;
};

struct ProductRows {
  std::vector<ProductRow> rows;
  std::vector<BareColumn> bare;
  bool names_times = false;     ///< Some other figure has a unit of time.
  bool paced_by_clock = false;  ///< Rates or unit times are in hours, minutes or seconds.
};

/// Reads a table with a row per product, under a header that has "name" and was found among `keys`.
/// Throws InputError.
ProductRows read_product_rows(const Header& header, const std::vector<std::string>& keys,
                              const UnitConverter& units);

/// From a table with a row for each of `names`, the values of each of `keys`: [key][product]. Rows
/// of other products are left out, with a warning. Throws InputError if a value is missing.
std::vector<std::vector<double>> read_per_product(const Sheet& sheet,
                                                  const std::vector<std::string>& keys,
                                                  const ProductNames& names);

}  // namespace selsp
