#pragma once

#include "selsp/methods/saved_policy.hpp"

namespace selsp {

/// What the policy would make now, how much, and why. One with a cycle takes it up at the first
/// place of `setup`, or at its beginning. Throws InputError if a stock is impossible.
Advice advise(const Plant& plant, const SavedPolicy& saved, const std::vector<double>& stock,
              int setup);

/// The plant with a `lot_multiple` for each product whose quantities could else have any decimals:
/// 1, or its grain where its runs are only a few units and its history is not in whole ones.
Plant with_round_lots(const Plant& plant);
/// What a run made on such a plant, without the errors of its sums.
double round_quantity(const Plant& plant, int product, double quantity);

/// Throws InputError unless there is one stock for each product, and the plant could have it.
void require_possible_stocks(const Plant& plant, const std::vector<double>& stock);

}  // namespace selsp
