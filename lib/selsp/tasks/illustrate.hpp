#pragma once

#include "selsp/methods/saved_rule.hpp"
#include "selsp/simulation/trace.hpp"
#include "selsp/tasks/comparison.hpp"
#include "selsp/tasks/plan.hpp"

namespace selsp {

/// What a policy does over the stocks of one or two products, the others at their means.
struct DecisionMap {
  struct Axis {
    int product = 0;
    double step = 1;
    int count = 1;
  };

  std::string policy;
  int setup = no_product;
  Axis across;
  Axis up;                    ///< Of one cell if there is one product.
  std::vector<int> products;  ///< Row by row, from the bottom; no_product for idling.
};

/// What a report shows of the recommended policy, beyond its score.
struct Illustrations {
  /// The products with demand, those that take most of the machine's time first.
  std::vector<int> busiest;
  Trace trace;
  /// For an idle machine and for one set up for the busiest product; beside the optimal policy's,
  /// where that is known.
  std::vector<DecisionMap> maps;
  bool has_memory = false;
  std::optional<RuleTable> levels;  ///< If the recommended policy is a rule.
  std::optional<Plan> plan;
  std::string why_no_plan;
  /// The plan starts from the stocks of a simulated day, since none were given.
  bool plan_is_example = false;
  std::uint64_t seed = 1;
};

/// The comparison must have a recommendation.
/// Without stocks in `request`, the plan starts from the plant's initial ones, or else from typical
/// ones; without days, it covers two cycles or so.
Illustrations illustrate(const Plant& plant, const Comparison& comparison, PlanRequest request);

}  // namespace selsp
