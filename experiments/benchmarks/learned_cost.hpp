#pragma once

#include <optional>

#include "selsp/core/statistics.hpp"
#include "selsp/methods/method.hpp"

namespace selsp::bench {

/// How much more a training's policy costs than a rule, in per cent, or nothing if it has no
/// long-run cost. This is what was learned, even if the method would fall back on its teacher.
std::optional<Estimate> per_cent_above(const Plant& plant, const SavedPolicy& trained,
                                       const Policy& rule);

}  // namespace selsp::bench
