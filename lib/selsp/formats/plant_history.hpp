#pragma once

#include "selsp/formats/plant_tables.hpp"
#include "selsp/spreadsheets/product_names.hpp"

namespace selsp {

/// Gives the document the options' history: as past periods to draw, if each is one time unit, and
/// else as the means and variances that it implies.
void attach_history(PlantDocument& document, const PlantOptions& options,
                    const ProductNames& names);

}  // namespace selsp
