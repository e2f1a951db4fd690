#pragma once

#include <string>
#include <vector>

#include "selsp/formats/plant_file.hpp"

namespace selsp {

/// A key of a plant that a study sets or multiplies: "horizon", "changeover.time", "holding_cost"
/// for all products, "Cola.holding_cost" for one, or the derived "load" and "changeover_growth".
struct PlantChange {
  /// Throws InputError if no plant has such a key.
  PlantChange(const std::string& path, bool multiplies);

  std::string owner;  ///< "changeover", a product's name, or empty.
  std::string key;
  bool scales;
};

/// Takes one value per change. Throws InputError if the result is no valid plant.
Plant changed_plant(PlantDocument document, const std::vector<PlantChange>& changes,
                    const std::vector<TomlValue>& values);

}  // namespace selsp
