#pragma once

#include <vector>

#include "selsp/core/statistics.hpp"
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
  double fill_rate = 1;  ///< The share of demanded units served from stock.
  double mean_stock = 0;
};

/// How a policy does on a plant, whether simulated or exact.
struct Performance {
  Estimate cost;
  CostSplit split;
  MachineShares machine;
  std::vector<ProductService> products;
};

/// What happened on a line over some time.
struct Tally {
  struct PerProduct {
    double demanded = 0;
    double lost = 0;
    double made = 0;
    double stock_time = 0;  ///< The integral of the stock.
  };

  explicit Tally(int product_count) : products(product_count) {}

  Tally& operator+=(const Tally& other);

  double time = 0;
  double setup_time = 0;
  double production_time = 0;
  double setup_cost = 0;
  std::vector<PerProduct> products;
};

CostSplit cost_rates(const Plant& plant, const Tally& tally);

/// The half-width of the cost is left at 0.
Performance summarise(const Plant& plant, const Tally& tally);

}  // namespace selsp
