#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "selsp/exact/stock_grid.hpp"
#include "selsp/learning/network.hpp"
#include "selsp/policy/rule.hpp"

namespace selsp {

/// How networks see a plant, and what their outputs mean: idle, set up each product, or go on.
///
/// One unit more or less is worth less than the noise in any estimate of it, so a decision holds
/// for a stride: that many units are made, or the machine idles until some stock has fallen by as
/// much.
struct NetworkView {
  [[nodiscard]] int products() const { return static_cast<int>(scales.size()); }
  [[nodiscard]] int choices() const { return products() + 2; }
  [[nodiscard]] Network actor() const;
  [[nodiscard]] Network critic() const;

  /// The stocks in units of their scales, averaged over the products.
  [[nodiscard]] double mean_height(std::span<const double> stock) const;

  void encode(const Situation& situation, float* input) const;

  /// The output for choosing `action` (no_product: idle) under `setup`, and back.
  [[nodiscard]] int choice_of(int action, int setup) const {
    return action == setup && action != no_product ? products() + 1 : action + 1;
  }
  [[nodiscard]] int action_of(int choice, int setup) const {
    return choice > products() ? setup : choice - 1;
  }

  /// Sets the logits of impossible choices to minus infinity.
  void bar(const Plant& plant, const Situation& situation, float* logits) const;

  /// The stock at which an idle machine is woken, having gone idle at `stock`.
  [[nodiscard]] double wake_level(int product, double stock) const {
    return std::max<double>(-limits.backlog(product), stock - strides[product]);
  }

  std::vector<double> scales;  ///< A stock's usual height.
  StockLimits limits;
  std::vector<int> strides;
  int hidden_width = 0;
};

/// Who decides where stocks are lower than any that the actor has lately seen, as on an empty
/// start. It has forgotten those states, and its best choice there may be to idle for ever.
struct Fallback {
  RuleSettings can_order;
  double below_height = 0;
};

/// Takes the choice that the actor with these weights gives the highest logit. It has no memory if
/// every stride is 1.
std::unique_ptr<Policy> network_policy(const Plant& plant, NetworkView view,
                                       std::vector<float> weights, const Fallback& fallback);

}  // namespace selsp
