#pragma once

#include "selsp/policy/rule.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp {

/// A search leaves settings wherever the cost is flat: a level just above its reorder point, or one
/// with decimals. This moves such points and levels apart, and rounds them, as far as that costs
/// next to nothing on the demand of `options`. `result` is how the settings did.
RuleSettings tidied(const Plant& plant, const Rule& rule, RuleSettings settings,
                    const Performance& result, const SimulationOptions& options);

}  // namespace selsp
