#pragma once

#include "selsp/policy/rule.hpp"

/// The can-order rule with levels that move with the other products' stocks.
///
/// A product exerts a pressure, `pressure` times exp(-stock / `pressure_range`), which tells of a
/// shortage soon, and has a deficit, 1 - stock / `deficit_range`, which tells of work to come.
/// Both read the stock rounded down to a multiple of `stock_step`. With P and D summed over the
/// other products,
///
///     a run may go on to     can_order_up_to - level_per_pressure P - level_per_deficit D,
///     a run may start at     can_order_point + point_per_pressure P + point_per_deficit D,
///
/// the first within [order_up_to, stock_ceiling], the second below the first. The next product is
/// the one with the least stock * cover_per_unit - head_start. With a sequence, it is the
/// preemptive cycle that has these moving levels, and `reorder_point` is its preemption point.
///
/// A lot's size is fixed at its start. For a product at its reorder point, `urgent_lot_cut` is the
/// share of the way from the moving level down to `order_up_to` that the lot gives up.
namespace selsp::adaptive {

enum Parameter {
  reorder_point,
  order_up_to,
  can_order_point,
  can_order_up_to,
  stock_ceiling,
  stock_step,
  pressure,
  pressure_range,
  deficit_range,
  level_per_pressure,
  level_per_deficit,
  point_per_pressure,
  point_per_deficit,
  cover_per_unit,
  head_start,
  urgent_lot_cut,
  parameter_count
};

const Rule& rule();

/// The settings that behave exactly as the given ones.
RuleSettings from_can_order(const Plant& plant, const RuleSettings& can_order);
RuleSettings from_preemptive_cycle(const Plant& plant, const RuleSettings& preemptive_cycle);

/// Starts far from the can-order rule that `resting` restates: runs may end at any stock, and
/// pressure already counts. A search seldom gets there by itself, since one alone makes things
/// worse.
std::vector<RuleSettings> responsive_starts(const Plant& plant, const RuleSettings& resting);

/// For a machine that keeps its setup; else none. While nothing else is due, a run stays open and
/// makes just enough. It builds its lot up when the next product nears its point.
std::vector<RuleSettings> setup_keeping_starts(const Plant& plant, const RuleSettings& resting);

/// With `per_product` false, only the axes that move all products together.
SearchSpace search_space(const Plant& plant, const RuleSettings& start, bool per_product);

}  // namespace selsp::adaptive
