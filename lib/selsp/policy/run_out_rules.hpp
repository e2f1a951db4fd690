#pragma once

#include "selsp/policy/rule.hpp"

/// Three rules with levels from economic cycles, as adapted to products made together in the part
/// grouping paper (docs/papers.md). Each makes the product whose stock above `safety_stock` runs
/// out first, up to `order_up_to`, and idles only if that product is there already. Two products
/// with the same `group` above 0 are always made together; the partner may overshoot its level.
namespace selsp::run_out_rules {

enum Parameter { safety_stock, reorder_point, order_up_to, group };

/// Independent economic cycles. It chooses afresh when another product is below its reorder point.
const Rule& emq();
/// The same with cycles that are power-of-two multiples of one period.
const Rule& doll_whybark();
/// Those cycles, and no run is interrupted.
const Rule& fransoo();

struct Cycles {
  RuleSettings settings;
  double cost = 0;    ///< Setups and holding per time unit, for steady demand.
  double period = 0;  ///< 0 for independent cycles.
};

/// The rule's levels when it uses the given joint runs, which must share no product. A joint run
/// takes all the demand of whichever member needs less of its time.
Cycles cycles_for(const Plant& plant, const Rule& rule, const std::vector<int>& joint_runs);

}  // namespace selsp::run_out_rules
