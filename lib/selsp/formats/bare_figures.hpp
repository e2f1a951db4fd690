#pragma once

#include "selsp/formats/plant_file.hpp"

namespace selsp {

/// Figures without a unit are taken in the plant's. Beside figures with units, this warns of that,
/// and throws InputError, with the flags that settle it, where the plant would then be absurd.
void review_bare_figures(const PlantDocument& document, const Plant& plant);

}  // namespace selsp
