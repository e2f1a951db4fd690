#pragma once

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Throws PlantError at the first fault.
void validate(const PlantSpec& spec);

}  // namespace selsp
