#pragma once

#include "selsp/policy/rule.hpp"

/// Two (s, S) rules of Mesquita and Tomotani 2022. A free machine picks a product at or below its
/// `reorder_point`, and makes what it then lacks to `order_up_to`, whatever is sold meanwhile. They
/// have the parameters of the base-stock rule.
namespace selsp::lot_rules {

/// Picks the first in the sequence after the product made last.
const Rule& first_in_sequence();
/// Picks the one whose stock covers the least time.
const Rule& lowest_cover();

/// The same levels, with the cheapest tour if the rule has a sequence.
RuleSettings from_base_stock(const Plant& plant, const Rule& rule, RuleSettings base_stock);

/// One pair of levels for all products that are made, starting from their means.
SearchSpace shared_search_space(const Plant& plant, const RuleSettings& start);

}  // namespace selsp::lot_rules
