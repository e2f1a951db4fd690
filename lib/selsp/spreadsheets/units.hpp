#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace selsp {

/// The unit of a duration written as "1:30", whose value is in hours.
inline constexpr const char* clock_unit = "h:mm";

/// Lower case, split at all but letters and digits and within CamelCase; "/" is the word "per".
std::vector<std::string> words_of(std::string_view text);

bool is_currency(std::string_view text);
/// "units", "pcs" and the like.
bool is_counting_word(std::string_view word);
/// Whether a word at a header's end may belong to the unit, and not to the name.
bool is_unit_word(std::string_view word);

/// Converts to a plant's time unit. A day is a calendar day, in which the machine works
/// `hours_per_day`; a week has 7 of them, a year 365, and a month a twelfth of that.
struct UnitConverter {
  /// What a value of this product key is to be multiplied by, if it is in `unit`. Throws InputError
  /// with the cause if the unit does not suit the key, or is not known.
  [[nodiscard]] double factor(const std::string& key, std::string_view unit) const;
  /// The same for a cell's own unit, or else its header's.
  [[nodiscard]] double factor(const std::string& key, std::string_view cell_unit,
                              std::string_view header_unit) const;

  std::string time_unit;  ///< Empty: days.
  std::optional<double> hours_per_day;
};

/// Whether the text names a unit of time.
bool names_time(std::string_view unit);

}  // namespace selsp
