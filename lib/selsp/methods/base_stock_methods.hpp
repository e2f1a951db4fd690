#pragma once

#include "selsp/methods/method.hpp"
#include "selsp/methods/saved_policy.hpp"
#include "selsp/plant/plant.hpp"
#include "selsp/spreadsheets/sheet.hpp"

namespace selsp {

Method textbook_base_stock_method();
Method base_stock_method();
Method can_order_method();

/// A planner's table of reorder points and levels, as the base-stock rule.
SharedPolicy base_stock_table(const Plant& plant, const Sheet& sheet);

}  // namespace selsp
