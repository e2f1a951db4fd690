#pragma once

#include <optional>
#include <vector>

#include "selsp/core/estimate.hpp"
#include "selsp/plant/plant.hpp"

namespace selsp {

/// Costs per time unit.
struct CostSplit {
  double setup = 0;
  double production = 0;
  double holding = 0;
  double shortage = 0;

  [[nodiscard]] double total() const { return setup + production + holding + shortage; }
};

/// Shares of the machine's time.
struct MachineShares {
  double idle = 0;
  double setup = 0;
  double production = 0;
};

struct ProductService {
  Estimate fill_rate{1};  ///< The share of demanded units served from stock at once.
  double mean_stock = 0;
  double mean_backlog = 0;
  /// Under lot delivery, the share of lots that arrive before any shortage.
  std::optional<Estimate> cycle_service;

  struct Runs {
    double mean_lot = 0;
    double setup_rate = 0;  ///< Per time unit.
  };
  /// Only from simulation, and only if the product was made.
  std::optional<Runs> runs;

  /// Whichever of the two the product has a target for.
  [[nodiscard]] Estimate targeted(const Product& product) const {
    return product.cycle_service ? cycle_service.value_or(Estimate{}) : fill_rate;
  }
};

/// How a policy does on a plant, whether simulated or exact.
struct Performance {
  Estimate cost;
  CostSplit split;
  MachineShares machine;
  std::vector<ProductService> products;
};

}  // namespace selsp
