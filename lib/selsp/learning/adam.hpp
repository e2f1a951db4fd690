#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace selsp {

/// Weights with the moments that Adam (Kingma and Ba 2015) keeps of their gradient.
struct AdamWeights {
  AdamWeights() = default;
  explicit AdamWeights(std::vector<float> start)
      : weights(std::move(start)), mean(weights.size()), square(weights.size()) {}

  /// Steps downhill. `update` counts from 1.
  void descend(std::span<const float> gradient, double rate, double update);

  // The same, a weight at a time.
  /// The rate, corrected for moments that start from 0.
  static float step_size(double rate, double update);
  void descend_one(std::size_t i, float gradient, float step) {
    constexpr float tiny = 1e-20F;  // keeps the moments of dead units clear of slow subnormals
    mean[i] = mean_decay * mean[i] + (1 - mean_decay) * gradient + tiny;
    square[i] = square_decay * square[i] + (1 - square_decay) * gradient * gradient + tiny;
    weights[i] -= step * mean[i] / std::sqrt(square[i]);
  }

  static constexpr float mean_decay = 0.9F;
  static constexpr float square_decay = 0.995F;

  std::vector<float> weights;
  std::vector<float> mean;
  std::vector<float> square;
};

}  // namespace selsp
