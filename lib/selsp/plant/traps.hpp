#pragma once

#include "selsp/plant/plant.hpp"

namespace selsp {

/// A sentence, with its remedy, for each way in which the plant is valid but probably does not mean
/// what its author meant.
std::vector<std::string> model_traps(const Plant& plant);

}  // namespace selsp
