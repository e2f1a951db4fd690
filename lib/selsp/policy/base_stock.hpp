#pragma once

#include "selsp/policy/rule.hpp"

/// Run up to `order_up_to`; then take the first to run out among the products at or below their
/// `reorder_point`, or idle (Löhndorf and Minner 2013, equation 30).
namespace selsp::base_stock {

enum Parameter { reorder_point, order_up_to };

const Rule& rule();

// These two serve every rule whose parameters begin with these.
SearchSpace search_space(const Plant& plant, const RuleSettings& start);
void drop_product(RuleSettings& settings, int product);

/// Doll and Whybark's levels (equation 31).
RuleSettings textbook_settings(const Plant& plant);
/// With the textbook's levels for the products that the settings have dropped.
RuleSettings with_dropped_products(const Plant& plant, RuleSettings settings);

}  // namespace selsp::base_stock
