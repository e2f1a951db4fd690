#pragma once

#include "selsp/methods/saved_policy.hpp"

namespace selsp {

/// What the policy would make now, how much, and why. One with a cycle takes it up at the first
/// place of `setup`, or at its beginning. Throws InputError if a stock is impossible.
Advice advise(const Plant& plant, const SavedPolicy& saved, const std::vector<double>& stock,
              int setup);

/// Throws InputError unless there is one stock for each product, and the plant could have it.
void require_possible_stocks(const Plant& plant, const std::vector<double>& stock);

}  // namespace selsp
