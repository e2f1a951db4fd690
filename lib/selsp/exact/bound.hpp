#pragma once

#include <string>
#include <vector>

#include "selsp/core/progress.hpp"
#include "selsp/plant/plant.hpp"

namespace selsp {

struct BoundOptions {
  ProgressCallback progress;
};

/// No policy has a long-run cost below `lower`, whatever the stop reason.
struct LowerBound {
  struct Share {
    std::vector<int> products;
    double weight = 1;  ///< A product's weights sum to 1.
  };

  double lower = 0;
  double machine_price = 0;  ///< Per busy time unit.
  std::vector<Share> blocks;
  /// Products with demand that could not be modelled, and so count with next to nothing.
  std::vector<int> unmodelled;
  StopReason stop_reason = StopReason::finished;
};

/// Names the switch that keeps the bound off a plant; empty if there is none.
std::string bound_misfit(const Plant& plant);

/// A certified lower bound for any number of products, by a price on machine time and blocks of one
/// or two products. docs/bound.md gives the argument.
LowerBound lower_bound(const Plant& plant, const BoundOptions& options = {});

}  // namespace selsp
