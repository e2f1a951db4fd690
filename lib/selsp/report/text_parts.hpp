#pragma once

#include <string>

#include "selsp/io/saved_policy.hpp"
#include "selsp/policy/performance.hpp"

// Pieces of text that several commands print.

namespace selsp {

/// "per day", or "per time unit".
std::string per_time_unit(const Plant& plant);
std::string performance_text(const Plant& plant, const Performance& performance,
                             const std::optional<Performance>& estimate = {});
std::string bounds_text(const CostBounds& bounds);
std::string settings_text(const SavedRule& saved);

}  // namespace selsp
