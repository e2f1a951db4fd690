#pragma once

#include <memory>
#include <vector>

#include "selsp/exact/markov_model.hpp"
#include "selsp/exact/period_plan.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

/// What the exact solver found: an action and a relative value for every state of the grid.
struct PolicyTable {
  StockGrid grid;
  CostBounds bounds;
  std::vector<Action> actions;
  std::vector<double> values;
  /// Under Timing::periods: all that is made in the period, of which the action is the start.
  PeriodPlans plans;
};

/// Looks its orders up, one epoch or one period at a time.
std::unique_ptr<Policy> table_policy(std::shared_ptr<const PolicyTable> table);

/// Throws InputError if the policy has a memory.
void require_no_memory(const Policy& policy);

/// The action that a policy without memory takes in every state of the model.
std::vector<Action> tabulate(const Policy& policy, const MarkovModel& model);

}  // namespace selsp
