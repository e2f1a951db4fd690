#pragma once

#include "selsp/methods/method.hpp"
#include "selsp/spreadsheets/sheet.hpp"

// The built-in methods, each defined in a file of its own. The catalogue lists them.

namespace selsp {

Method common_cycle_method();
Method fixed_cycle_method();
Method preemptive_cycle_method();
Method textbook_base_stock_method();
Method base_stock_method();
Method can_order_method();
Method adaptive_method();
Method learned_method();
Method first_in_sequence_method();
Method lowest_cover_method();
Method fixed_pitch_method();
Method basic_period_method();
Method emq_method();
Method doll_whybark_method();
Method fransoo_method();

/// A planner's table of reorder points and levels, as the base-stock rule.
SharedPolicy base_stock_table(const Plant& plant, const Sheet& sheet);

}  // namespace selsp
