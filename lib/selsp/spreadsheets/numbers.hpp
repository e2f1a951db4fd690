#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "selsp/spreadsheets/sheet.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {

/// Reads a sheet's numbers, with either decimal mark and any thousands separator. "1,234" can be
/// read in two ways, so all cells are shown to it first, and the others decide.
class NumberReader {
 public:
  /// The sheet must outlive it.
  explicit NumberReader(const Sheet& sheet) : sheet_(sheet) {}

  void observe(std::size_t row, std::size_t column);

  /// Nothing for an empty cell or a dash. Throws InputError if it holds no number, or one that the
  /// sheet leaves ambiguous.
  [[nodiscard]] std::optional<Measure> measure(std::size_t row, std::size_t column) const;
  /// The same, for a number that may have no unit but one of counting.
  [[nodiscard]] std::optional<double> count(std::size_t row, std::size_t column) const;

 private:
  /// For a cell such as "1,234" that no other explains; 0 if even the custom of such files does
  /// not.
  [[nodiscard]] char customary_mark(std::string_view text) const;
  /// 0 if nothing tells.
  [[nodiscard]] char decimal_mark() const;

  const Sheet& sheet_;
  bool saw_point_ = false;
  bool saw_comma_ = false;
  bool saw_small_whole_ = false;
  bool saw_large_whole_ = false;  ///< Of four digits or more, with no separator.
  mutable bool warned_ = false;
};

/// Whether a cell holds a number in some spelling, with no unit but one of counting or of money.
bool looks_like_count(std::string_view text);
/// The same, with a currency or with cents.
bool looks_like_money(std::string_view text);

/// A number with a decimal point, then perhaps a unit, as a plant file may have it.
std::optional<Measure> parse_measure(std::string_view text);

}  // namespace selsp
