#pragma once

#include <string>

#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/tasks/comparison.hpp"

// Pieces of text that several commands print.

namespace selsp {

/// "per day", or "per time unit".
std::string per_time_unit(const Plant& plant);
/// With the decimals that show four digits of `scale`.
std::string with_interval(const Estimate& estimate, double scale);
std::string performance_text(const Plant& plant, const Performance& performance,
                             const std::optional<Performance>& estimate = {});
/// To follow a policy's name; empty if it meets its targets.
const char* target_note(TargetVerdict verdict);
/// A header, and a row per product.
std::vector<std::vector<std::string>> service_rows(const Plant& plant,
                                                   const Performance& performance,
                                                   const std::optional<Performance>& estimate);
/// The methods left out, a line for each reason; but not the exact solver, where it is marked.
std::vector<std::string> omission_lines(const std::vector<Omission>& omitted);
std::string bounds_text(const CostBounds& bounds);
std::string settings_text(const SavedRule& rule);

}  // namespace selsp
