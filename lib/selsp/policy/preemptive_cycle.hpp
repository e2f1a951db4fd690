#pragma once

#include "selsp/policy/rule.hpp"

/// A fixed cycle that idles while every stock is above its `can_order_point`, and that moves a
/// product at or below its `preemption_point` to the front for good (Löhndorf and Minner 2013,
/// equations 26 to 29). Both apply between runs only.
namespace selsp::preemptive_cycle {

enum Parameter { preemption_point, can_order_point, order_up_to };

const Rule& rule();

/// The settings that behave as the given fixed-cycle ones; exactly so in whole units.
RuleSettings from_fixed_cycle(const Plant& plant, const RuleSettings& fixed_cycle);

/// A cycle that waits for these base-stock settings' reorder points, and makes up to their levels.
/// With `preempting`, a product below its reorder point jumps the queue.
RuleSettings from_base_stock(const Plant& plant, const RuleSettings& base_stock, bool preempting);

}  // namespace selsp::preemptive_cycle
