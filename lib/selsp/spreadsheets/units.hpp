#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/core/text.hpp"

namespace selsp {

/// A number and what stands around it, such as "min" or "€".
struct Measure {
  double value = 0;
  std::string unit;
};

// The units of durations written as "1:30" and "1:30:15". Their values count the first part as 1.
inline constexpr const char* two_part_time = "0:00";
inline constexpr const char* three_part_time = "0:00:00";

/// Lower case, split at all but letters and digits and within CamelCase; "/" is the word "per".
std::vector<std::string> words_of(std::string_view text);

bool is_currency(std::string_view text);
/// "units", "pcs" and the like.
bool is_counting_word(std::string_view word);
/// Whether a word at a header's end may belong to the unit, and not to the name.
bool is_unit_word(std::string_view word);

/// Converts to a plant's time unit. A day is a calendar day, in which the machine works
/// `hours_per_day`; a week has 7 of them, a year 365, and a month a twelfth of that. In the
/// machine's own times and rates, a week has only its `days_per_week`.
struct UnitConverter {
  /// What a value of this product key is to be multiplied by, if it is in `unit`. Throws InputError
  /// with the cause if the unit does not suit the key, or is not known.
  [[nodiscard]] double factor(const std::string& key, std::string_view unit) const;
  /// A cell's value, by its own unit or else its header's.
  [[nodiscard]] double converted(const std::string& key, const Measure& cell,
                                 std::string_view header_unit) const;
  /// The length of a calendar day. Throws InputError if that is not known.
  [[nodiscard]] double day_length() const { return factor("horizon", "day"); }

  std::string time_unit;  ///< Empty: days.
  std::optional<double> hours_per_day;
  int days_per_week = 7;
};

/// Whether the text names a unit of time.
bool names_time(std::string_view unit);
/// The same for seconds, minutes and hours, and times with a colon.
bool names_clock_time(std::string_view unit);
/// Its first word that is a unit of time; empty if none is.
std::string time_word_in(std::string_view unit);
/// Whether a product key's figures depend on the time unit.
bool depends_on_time(const std::string& key);

}  // namespace selsp
