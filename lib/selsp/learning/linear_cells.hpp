#pragma once

#include "selsp/learning/adam.hpp"
#include "selsp/learning/approximator.hpp"
#include "selsp/learning/strides.hpp"

namespace selsp {

// The weights of a linear approximator lie in cells: what one basis function adds to one product's
// estimates.

/// The places in a cell.
struct Cell {
  static constexpr int idle_logit = 0;
  static constexpr int value = 1;
  /// No weight: in a gradient it sums how much the function was used.
  static constexpr int usage = 2;
  static constexpr int logits = 3;  ///< One for each size.
  static constexpr int most_size = 12;
  /// Of each weight in memory: with its moments, its gradients and a checkpoint.
  static constexpr double copies = 16;

  using Numbers = std::array<float, most_size>;

  /// A multiple of four, for the vector units.
  static int size(const Strides& strides) { return (logits + strides.sizes() + 3) / 4 * 4; }
};

/// Enters the sum of a product's cells. The logit of idling, which all add to, must start from 0.
inline void enter_cell(const Cell::Numbers& sum, int product, const Strides& strides,
                       const EstimateLayout& layout, float* estimates) {
  estimates[0] += sum[Cell::idle_logit];
  estimates[layout.values + product] = sum[Cell::value];
  for (int size = 0; size < strides.sizes(); ++size)
    estimates[strides.choice(product, size)] = sum[Cell::logits + size];
}

/// The gradient in that sum.
inline Cell::Numbers cell_gradient(const float* of_estimates, int product, const Strides& strides,
                                   const EstimateLayout& layout) {
  Cell::Numbers gradient{of_estimates[0], of_estimates[layout.values + product], 1};
  for (int size = 0; size < strides.sizes(); ++size)
    gradient[Cell::logits + size] = of_estimates[strides.choice(product, size)];
  return gradient;
}

/// Adam's step, but for the values in the first `cells` cells. Values can lie a hundred times as
/// far apart as they must be precise, so they move by a share of their mean error (a Jacobi step).
/// `overlap` is the sum of all basis functions in one situation.
void descend_cells(AdamWeights& weights, std::span<const float> gradient, std::size_t cells,
                   const Strides& strides, float overlap, const Approximator::Step& step);

}  // namespace selsp
