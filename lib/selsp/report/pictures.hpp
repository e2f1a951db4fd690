#pragma once

#include <string>

#include "selsp/plant/plant.hpp"
#include "selsp/tasks/comparison.hpp"
#include "selsp/tasks/illustrate.hpp"

// The sections of a comparison's page that draw what a policy does.

namespace selsp {

/// The busiest products' stocks over a few cycles, above the machine's timeline.
std::string paths_section(const Plant& plant, const std::string& policy,
                          const Illustrations& drawn);

/// The decisions over the two busiest products' stocks, beside the optimal ones where known.
std::string maps_section(const Plant& plant, const Illustrations& drawn);

std::string curves_section(const Comparison& comparison);

}  // namespace selsp
