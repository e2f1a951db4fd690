#pragma once

#include "selsp/study/catalogue.hpp"

// The catalogue entries of the rules that fix a lot when they order it.

namespace selsp {

/// Tunes each product's levels from those of the base-stock rule, or one pair for all products.
Method lot_rule_method(const Rule& rule);

/// On the paper's kind of plant, with targets and no setup costs, it minimises the total cover as
/// the paper does; elsewhere the cost.
Method fixed_pitch_method();

/// Simulated annealing on the lead-time model's cost, from the deterministic problem's heuristic
/// solution. Nothing is simulated.
Method basic_period_method();

}  // namespace selsp
