#pragma once

#include <nlohmann/json.hpp>

#include "selsp/exact/sparse_smdp.hpp"
#include "selsp/methods/saved_rule.hpp"
#include "selsp/policy/performance.hpp"
#include "selsp/report/view.hpp"
#include "selsp/tasks/comparison.hpp"

// Pieces that several commands' JSON objects share. Their keys are published: never rename one.

namespace selsp {

/// cost, half_width, cost_split, machine and products.
Json performance_json(const Plant& plant, const Performance& performance);
/// lower, upper, converged and sweeps.
Json bounds_json(const CostBounds& bounds);
/// products with their settings and, for a cycle, the sequence.
Json settings_json(const SavedRule& rule);
Json omissions_json(const std::vector<Omission>& omitted);
Json caps_json(const Plant& plant, const std::vector<int>& caps);

}  // namespace selsp
