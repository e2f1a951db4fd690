#pragma once

#include <memory>
#include <vector>

#include "selsp/exact/stock_grid.hpp"
#include "selsp/learning/basis.hpp"
#include "selsp/policy/policy.hpp"

namespace selsp {

/// Basis::evaluate. Throws InputError if a user's basis lists a function that it does not have, or
/// gives one no finite value.
void evaluate_checked(const Basis& basis, std::span<const double> stock,
                      std::vector<Basis::Feature>& features);

/// The discounted cost of each action, as 2N + 1 weighted sums of one basis: one for idling, one
/// per product for setting it up, one per product for making it (Löhndorf and Minner 2013, equation
/// 17).
struct ValueFunction {
  /// With all weights 0. Throws TooLargeError if they would not fit in memory.
  static ValueFunction zero(std::shared_ptr<const Basis> basis, StockLimits limits);

  [[nodiscard]] int products() const { return static_cast<int>(limits.caps.size()); }
  /// The number of the sum for choosing `action` (no_product: idle) under `setup`.
  [[nodiscard]] int part(int setup, int action) const {
    return 1 + action + (action != no_product && action == setup ? products() : 0);
  }
  [[nodiscard]] double sum(int part, std::span<const Basis::Feature> features) const;

  std::shared_ptr<const Basis> basis;
  StockLimits limits;           ///< Nothing is made beyond the caps.
  std::vector<double> weights;  ///< Part by part.
};

/// An action and the value that it is believed to have.
struct GreedyChoice {
  int action = no_product;
  double value = 0;
};

/// Whether a learner may choose the product: no unit beyond its cap, no setup that can lead to
/// none.
inline bool may_choose(const Plant& plant, int setup, int product, double stock, int cap) {
  return stock < cap || (cap > 0 && product != setup && plant.setup_time(setup, product) > 0);
}

/// The best action. Among equals: making, then idling, then the setups in order.
GreedyChoice choose(const ValueFunction& function, const Plant& plant, const Situation& situation,
                    std::span<const Basis::Feature> features);

}  // namespace selsp
