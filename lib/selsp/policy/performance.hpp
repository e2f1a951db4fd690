#pragma once

#include <optional>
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
  Estimate fill_rate{1};  ///< The share of demanded units served from stock at once.
  double mean_stock = 0;
  double mean_backlog = 0;
  /// Under lot delivery, the share of lots that arrive before any shortage.
  std::optional<Estimate> cycle_service;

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

/// What happened on a line over some time.
struct Tally {
  struct PerProduct {
    double demanded = 0;
    double short_units = 0;  ///< Lost, or served late.
    double made = 0;
    // Integrals over time; where demand is periodic, sums over the periods' ends, before the
    // demand.
    double stock_time = 0;
    double backlog_time = 0;
    double lots = 0;
    double late_lots = 0;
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

/// The half-widths are left at 0.
Performance summarise(const Plant& plant, const Tally& tally);

/// Whether every product's service, as estimated, is at least its target.
bool meets_targets(const Plant& plant, const Performance& performance);

/// What a search minimises: the cost, raised steeply by service below or barely above a target.
double penalised_cost(const Plant& plant, const Performance& performance);

}  // namespace selsp
