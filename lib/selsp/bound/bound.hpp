#pragma once

#include "selsp/core/progress.hpp"
#include "selsp/plant/plant.hpp"

namespace selsp {

struct BoundOptions {
  ProgressCallback progress;
  /// Scales the size of the models. Less gives a lower bound sooner.
  double effort = 1;
};

/// No policy that meets the plant's targets costs less than `lower`, whatever the stop reason.
struct LowerBound {
  struct Share {
    std::vector<int> products;
    double weight = 1;  ///< A product's weights sum to 1.
    /// Of each product's costs, as they were finally counted. A product's shares sum to 1 too.
    std::vector<double> cost_shares{1};
  };

  double lower = 0;
  double machine_price = 0;     ///< Per time unit for which a product has the machine.
  double period_end_price = 0;  ///< For having it at a period's end.
  std::vector<Share> blocks;
  /// Products that could be modelled only coarsely or not at all, and so count with too little.
  std::vector<int> unmodelled;
  StopReason stop_reason = StopReason::finished;
};

/// Names the switch that keeps the bound off a plant; empty if there is none.
std::string bound_misfit(const Plant& plant);

/// A certified lower bound for any number of products, by prices on the machine and blocks of one
/// or two products. docs/bound.md gives the argument.
LowerBound lower_bound(const Plant& plant, const BoundOptions& options = {});

}  // namespace selsp
