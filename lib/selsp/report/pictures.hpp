#pragma once

#include <string>

#include "selsp/study/compare.hpp"

// The sections of a comparison's page that draw what a policy does.

namespace selsp {

/// The busiest products' stocks over a few cycles, above the machine's timeline.
std::string paths_section(const Plant& plant, const RankedPolicy& policy, std::uint64_t seed);

/// The decisions over the two busiest products' stocks, beside the optimal ones where known.
std::string maps_section(const Plant& plant, const RankedPolicy& policy,
                         const Reference& reference);

std::string curves_section(const Comparison& comparison);

}  // namespace selsp
