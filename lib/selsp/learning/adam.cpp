#include "selsp/learning/adam.hpp"

namespace selsp {

float AdamWeights::step_size(double rate, double update) {
  return static_cast<float>(rate * std::sqrt(1 - std::pow(square_decay, update)) /
                            (1 - std::pow(mean_decay, update)));
}

void AdamWeights::descend(std::span<const float> gradient, double rate, double update) {
  const float step = step_size(rate, update);
  for (std::size_t i = 0; i < weights.size(); ++i) descend_one(i, gradient[i], step);
}

}  // namespace selsp
