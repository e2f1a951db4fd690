#pragma once

#include "selsp/learning/approximator.hpp"
#include "selsp/learning/shared_network.hpp"
#include "selsp/learning/strides.hpp"

namespace selsp {

/// Estimates by a SharedNetwork on ProductFeatures.
class NetworkApproximator final : public Approximator {
 public:
  NetworkApproximator(Plant plant, Strides strides, int width)
      : plant_(std::move(plant)), strides_(std::move(strides)), network_(plant_.size(), width) {}

  [[nodiscard]] const SharedNetwork& network() const { return network_; }

  [[nodiscard]] std::size_t weight_count() const override { return network_.size(); }
  [[nodiscard]] std::vector<float> first_weights(RandomStream& random) const override {
    return network_.random_weights(random);
  }
  /// The weights, and then their transposes.
  void prepare(std::span<const float> weights, AlignedVector<float>& prepared) const override;
  void descend(AdamWeights& weights, std::span<const float> gradient, const Step& step,
               std::vector<float>& scratch) const override;
  [[nodiscard]] std::unique_ptr<Pass> pass(int steps, int rows) const override;

 private:
  Plant plant_;
  Strides strides_;
  SharedNetwork network_;
};

}  // namespace selsp
