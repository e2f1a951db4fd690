#pragma once

#include "selsp/learning/strides.hpp"
#include "selsp/methods/catalogue.hpp"

namespace selsp {

enum class StepLength { usual, epochs, strides };

/// What an agent's actions mean in an Environment: usually epochs on a plant with a Markov model,
/// and strides on any other. Strides and lots follow the can-order rule, tuned at quick effort with
/// a fixed seed, so that they are the same every time.
Strides strides_for(const MethodCatalogue& catalogue, const Plant& plant, StepLength length,
                    const ProgressCallback& progress);

}  // namespace selsp
