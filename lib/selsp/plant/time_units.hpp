#pragma once

#include <optional>
#include <string_view>

#include "selsp/plant/plant.hpp"

namespace selsp {

struct TimeWord {
  double length = 1;
  bool in_hours = false;  ///< Or else in days.
};

/// For a unit in lower case, such as "min" or "weeks". A year has 365 days, and a month a twelfth.
std::optional<TimeWord> time_word(std::string_view word);

/// A day in the plant's time unit. Nothing for an unknown unit, or for hours without
/// `hours_per_day`.
std::optional<double> day_length(const PlantSpec& spec);

/// The calendar time that one time unit of the machine's work takes on average, its days of rest
/// included. A week or a month of work has them in it already.
double time_stretch(const PlantSpec& spec);

}  // namespace selsp
