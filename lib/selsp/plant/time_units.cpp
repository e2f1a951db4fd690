#include "selsp/plant/time_units.hpp"

#include "selsp/core/text.hpp"

namespace selsp {

std::optional<TimeWord> time_word(std::string_view word) {
  if (listed(" s sec secs second seconds ", word)) return TimeWord{1.0 / 3600, true};
  if (listed(" min mins minute minutes ", word)) return TimeWord{1.0 / 60, true};
  if (listed(" h hr hrs hour hours hourly ", word)) return TimeWord{1, true};
  if (listed(" d day days daily ", word)) return TimeWord{1};
  if (listed(" wk wks week weeks weekly ", word)) return TimeWord{7};
  if (listed(" mo month months monthly ", word)) return TimeWord{365.0 / 12};
  if (listed(" y yr yrs year years yearly annual annum pa ", word)) return TimeWord{365};
  return std::nullopt;
}

std::optional<double> day_length(const PlantSpec& spec) {
  const auto unit = time_word(spec.time_unit.empty() ? "day" : lower_case(spec.time_unit));
  if (!unit || (unit->in_hours && !spec.hours_per_day)) return std::nullopt;
  return (unit->in_hours ? spec.hours_per_day.value_or(0) : 1) / unit->length;
}

double time_stretch(const PlantSpec& spec) {
  const bool spans_weeks = day_length(spec).value_or(1) < 1.0 / 6;
  return spans_weeks ? 1 : 7.0 / spec.days_per_week;
}

}  // namespace selsp
