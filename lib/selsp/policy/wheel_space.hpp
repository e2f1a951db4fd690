#pragma once

#include <vector>

#include "selsp/policy/rule.hpp"

namespace selsp {

// The basic-period rule's settings as a search by simulation finds them.

/// Wheels of several lengths, with multipliers from the products' economic cycles and without.
std::vector<RuleSettings> wheel_starts(const Plant& plant);

/// The period, and each product's multiplier and level. A level moves with its product's cycle, and
/// the timetable is laid out afresh for each point.
SearchSpace wheel_space(const Plant& plant, const RuleSettings& start);

}  // namespace selsp
