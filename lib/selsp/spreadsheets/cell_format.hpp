#pragma once

#include <string>
#include <string_view>

#include "selsp/spreadsheets/records.hpp"

namespace selsp {

/// What a workbook's number format says that a number means.
class CellFormat {
 public:
  CellFormat() = default;
  /// From a code such as "d-mmm-yy" or `0.0 "h"`.
  explicit CellFormat(std::string_view code);
  /// One of the formats that a workbook names by number alone.
  static CellFormat built_in(int id);

  /// `from_1904` if the workbook counts days from that year, as those of old Macs do.
  [[nodiscard]] RawCell shown(double value, bool from_1904) const;

 private:
  enum class Kind { number, percent, date, hours_minutes, hours_minutes_seconds, minutes_seconds };

  Kind kind_ = Kind::number;
  std::string unit_;
};

}  // namespace selsp
