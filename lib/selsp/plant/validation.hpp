#pragma once

#include "selsp/core/error.hpp"
#include "selsp/plant/plant.hpp"

namespace selsp {

/// Says which key of a PlantSpec is wrong, so that a reader can point at the line.
class PlantError : public InputError {
 public:
  PlantError(int product_index, std::string faulty_key, const std::string& message)
      : InputError(message), product(product_index), key(std::move(faulty_key)) {}

  int product;  ///< no_product for a key of the whole plant.
  std::string key;
};

/// Throws PlantError at the first fault.
void validate(const PlantSpec& spec);

}  // namespace selsp
