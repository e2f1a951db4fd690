#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "selsp/core/output.hpp"

namespace selsp {

/// Settles what a spreadsheet's file leaves open. Nothing need be given for an unambiguous one.
struct TableOptions {
  enum class Decimal { detect, point, comma };
  enum class DateOrder { detect, day_first, month_first, year_first };

  /// Pairs of a key and the header of its column, for headers that are not recognised.
  std::vector<std::pair<std::string, std::string>> columns;
  Decimal decimal = Decimal::detect;
  DateOrder date_order = DateOrder::detect;
  /// Of a file that is not Unicode, as iconv names it. Empty: Windows-1252.
  std::string encoding;
  /// The machine's working hours, to convert hours and minutes to days.
  std::optional<double> hours_per_day;
  /// Told of whatever is skipped or assumed.
  std::function<void(const std::string&)> warn;
  /// If set, it is given every file that is read.
  InputFiles* inputs = nullptr;
};

}  // namespace selsp
