#pragma once

#include "selsp/policy/rule.hpp"

/// Follow the sequence, making each product up to `order_up_to` and skipping those that are there;
/// idle only when all are (Löhndorf and Minner 2013, equations 22 and 23).
namespace selsp::fixed_cycle {

enum Parameter { order_up_to };

const Rule& rule();

/// Every product that these base-stock settings make, once per cycle and up to their level.
RuleSettings from_base_stock(const Plant& plant, const RuleSettings& base_stock);

/// Every product once per cycle, with levels for the common cycle time (equation 24).
RuleSettings common_cycle_settings(const Plant& plant);

}  // namespace selsp::fixed_cycle
