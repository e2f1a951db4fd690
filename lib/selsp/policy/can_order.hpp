#pragma once

#include "selsp/policy/rule.hpp"

/// The base-stock rule, with spare time put to use: when no product is at its `reorder_point`, run
/// on to `can_order_up_to`, and start products at or below their `can_order_point`. Such optional
/// work is interrupted when a product reaches its reorder point (Löhndorf and Minner 2013,
/// equation 32).
namespace selsp::can_order {

enum Parameter { reorder_point, order_up_to, can_order_point, can_order_up_to };

const Rule& rule();

/// The settings that behave exactly as the given base-stock ones.
RuleSettings from_base_stock(const Plant& plant, const RuleSettings& base_stock);

/// The same runs, but as optional work, which only a nearly empty product interrupts.
RuleSettings with_optional_runs(const Plant& plant, const RuleSettings& base_stock);

}  // namespace selsp::can_order
