#pragma once

#include <vector>

#include "selsp/policy/performance.hpp"

namespace selsp {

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
    double runs = 0;  ///< Lots, or unbroken stretches of work on the product.
    double setups = 0;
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

/// From the best to the worst.
enum class TargetVerdict {
  met,      ///< Every product's interval lies at or above its target.
  unclear,  ///< Some interval holds its target.
  missed,   ///< Some interval lies below it.
};

TargetVerdict judge_targets(const Plant& plant, const Performance& performance);

/// What a search minimises: the cost, raised steeply by service below or barely above a target.
double penalised_cost(const Plant& plant, const Performance& performance);

}  // namespace selsp
