#include "selsp/learning/linear_cells.hpp"

#include <cmath>

namespace selsp {

void descend_cells(AdamWeights& weights, std::span<const float> gradient, std::size_t cells,
                   const Strides& strides, float overlap, const Approximator::Step& step) {
  constexpr double rate = 0.03;
  constexpr double imitating_rate = 0.06;
  constexpr float prior_usage = 5;  // so that one visit does not set a cell
  constexpr float usage_memory = 0.95F;
  const std::size_t size = Cell::size(strides);
  const auto share = static_cast<float>(std::sqrt(step.fading));
  // Every product adds to the logit of idling.
  const auto idle_share = static_cast<float>(1 / std::sqrt(strides.products()));
  const float step_size =
      AdamWeights::step_size((step.imitating ? imitating_rate : rate) * step.fading, step.number);
  for (std::size_t at = 0; at < cells * size; at += size) {
    const float used = gradient[at + Cell::usage];
    float& usual = weights.mean[at + Cell::usage];
    usual = used + usage_memory * (usual - used) + 1e-20F;
    weights.weights[at + Cell::value] -=
        share * gradient[at + Cell::value] / (std::max(usual, used) * overlap + prior_usage);
    weights.descend_one(at + Cell::idle_logit, gradient[at + Cell::idle_logit],
                        idle_share * step_size);
    for (std::size_t i = at + Cell::logits; i < at + Cell::logits + strides.sizes(); ++i)
      weights.descend_one(i, gradient[i], step_size);
  }
  for (std::size_t i = cells * size; i < gradient.size(); ++i)
    weights.descend_one(i, gradient[i], step_size);
}

}  // namespace selsp
