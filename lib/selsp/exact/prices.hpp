#pragma once

#include <vector>

#include "selsp/exact/depletion.hpp"
#include "selsp/exact/stock_curve.hpp"
#include "selsp/exact/stock_grid.hpp"
#include "selsp/plant/two_moment_fit.hpp"

namespace selsp {

/// The things that cost money, which one product is expected to have in a step, by its level at the
/// step's start.
struct Usage {
  double stock_time = 0;
  double backlog_time = 0;
  double short_units = 0;
  /// Units that would have gone beyond the backlog limit, and that the model forgets.
  double overflow = 0;
};

/// In a step of this duration and depletion. `level` counts from the backlog limit.
Usage step_usage(const Product& product, const Depletion& depletion, const Moments& duration,
                 int backlog_limit, int level);
/// Per time unit while the machine is idle.
Usage idle_usage_rate(const Product& product, const Depletion& one_order, int backlog_limit,
                      int level);

/// Further costs of one product, by what the machine does. Only relaxations have them. No knot may
/// lie below the backlog limit.
struct Surcharge {
  StockCurve idle;
  StockCurve waiting;  ///< While the machine works for another product.
  StockCurve served;

  [[nodiscard]] const StockCurve& at_work(bool for_it) const { return for_it ? served : waiting; }
  bool operator==(const Surcharge&) const = default;
};

/// What counts as cost. Other prices than the plant's turn the solver into a meter: a price of 1 on
/// one product's stock, say, yields that product's mean stock.
struct Prices {
  /// An overflowing unit costs about what it would while waiting behind the whole backlog, so that
  /// letting the backlog overflow never pays.
  static Prices of(const Plant& plant, const StockLimits& limits);
  static Prices none(const Plant& plant);

  [[nodiscard]] double cost(int product, const Usage& used) const {
    const Usage& price = usage[product];
    return price.stock_time * used.stock_time + price.backlog_time * used.backlog_time +
           price.short_units * used.short_units + price.overflow * used.overflow;
  }

  /// A cost so small beside these prices that its digits do not matter. The optimum can be 0.
  [[nodiscard]] double negligible_cost() const {
    double holding = 0;
    for (const Usage& price : usage) holding += price.stock_time;
    return 1e-3 * holding;
  }

  std::vector<Usage> usage;
  std::vector<double> unit;
  double setup_cost_weight = 0;
  double setup_time = 0;
  std::vector<Surcharge> surcharges;  ///< Per product, or none.
};

}  // namespace selsp
