#pragma once

#include <optional>
#include <vector>

#include "selsp/spreadsheets/product_names.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {

/// [from][to]; nothing where the table has no entry.
using ChangeoverEntries = std::vector<std::vector<std::optional<double>>>;

struct ChangeoverTable {
  ChangeoverEntries times;  ///< Empty if it has none.
  ChangeoverEntries costs;
  bool bare_times = false;  ///< Some name no unit, and were taken in the plant's.
};

/// Reads a square table with products as labels, or rows of from, to, and a time or a cost or both.
/// Values that are not called one or the other are costs if `of_costs`. Products that are not among
/// `names` are left out, with a warning. Throws InputError.
ChangeoverTable read_changeovers(const Sheet& sheet, const ProductNames& names,
                                 const UnitConverter& units, bool of_costs);

}  // namespace selsp
