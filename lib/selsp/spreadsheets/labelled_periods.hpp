#pragma once

#include <vector>

#include "selsp/spreadsheets/timeline.hpp"

namespace selsp {

/// What the labels in some cells come to.
struct LabelledPeriods {
  TotalPeriod period;
  std::vector<int> first_days;  ///< One for each cell.
  bool dated = true;
};

/// For cells such as "Sep-24" or "Week 9". Throws InputError if one is no such label, or their unit
/// is unknown, or is not that of the options.
LabelledPeriods read_labels(const Sheet& sheet, const DateCells& cells);

}  // namespace selsp
