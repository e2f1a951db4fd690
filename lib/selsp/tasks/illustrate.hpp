#pragma once

#include "selsp/methods/saved_rule.hpp"
#include "selsp/simulation/trace.hpp"
#include "selsp/tasks/comparison.hpp"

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
  /// The tables of the recommended rule and of the one to follow by hand, by place in the ranking.
  std::map<std::size_t, RuleTable> levels;
  std::uint64_t seed = 1;
};

/// The comparison must have a recommendation.
Illustrations illustrate(const Plant& plant, const Comparison& comparison, std::uint64_t seed);

}  // namespace selsp
