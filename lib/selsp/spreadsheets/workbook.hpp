#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/spreadsheets/records.hpp"

namespace selsp {

/// An Excel workbook (.xlsx, ECMA-376). Its cells come out as the text that they show: dates as
/// "2025-03-31", times as "1:30", percentages with their sign, but numbers unrounded.
class Workbook {
 public:
  /// Of all the parts that are read, together.
  static constexpr double max_unpacked_bytes = 1e9;

  /// `bytes` must outlive it. Every function throws InputError, naming `file_name`.
  Workbook(std::string_view bytes, std::string file_name);
  ~Workbook();

  struct SheetEntry {
    std::string name;
    bool hidden = false;
    std::string part;
  };

  [[nodiscard]] const std::vector<SheetEntry>& sheets() const { return sheets_; }
  [[nodiscard]] bool is_blank(const SheetEntry& sheet);
  void read(const SheetEntry& sheet, const RowSink& sink);

 private:
  struct Parts;

  std::unique_ptr<Parts> parts_;
  std::vector<SheetEntry> sheets_;
};

}  // namespace selsp
