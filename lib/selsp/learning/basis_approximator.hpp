#pragma once

#include "selsp/learning/approximator.hpp"
#include "selsp/learning/basis.hpp"

namespace selsp {

/// Estimates as weighted sums of a user's functions of the stocks. Each function has a cell for
/// each product: one under every setup, and one more that all setups share.
class BasisApproximator final : public Approximator {
 public:
  /// The slopes in demand are steps of each product's own stock.
  static constexpr int slope_bins = 16;

  /// Throws TooLargeError if the weights would not fit in memory.
  BasisApproximator(const Plant& plant, Strides strides, std::shared_ptr<const Basis> basis);

  [[nodiscard]] std::size_t weight_count() const override {
    return cells() * cell_size_ + std::size_t{slope_bins} * strides_.products();
  }
  [[nodiscard]] std::vector<float> first_weights(RandomStream& /*random*/) const override {
    return std::vector<float>(weight_count());
  }
  void prepare(std::span<const float> weights, AlignedVector<float>& prepared) const override {
    prepared.assign(weights.begin(), weights.end());
  }
  void descend(AdamWeights& weights, std::span<const float> gradient, const Step& step,
               std::vector<float>& scratch) const override;
  [[nodiscard]] std::unique_ptr<Pass> pass(int steps, int rows) const override;

 private:
  class BasisPass;

  /// The shared one, that of an idle machine, and one for each product.
  [[nodiscard]] std::size_t layers() const { return strides_.products() + 2; }
  [[nodiscard]] std::size_t cells() const {
    return scales_.size() * layers() * strides_.products();
  }
  /// Sizes the functions on some likely stocks, since one step size must suit them all.
  void find_scales(const Plant& plant);

  Strides strides_;
  std::shared_ptr<const Basis> basis_;
  std::size_t cell_size_;
  /// Each function is multiplied by its own, which keeps it within about 1.
  std::vector<double> scales_;
  float overlap_ = 0;
};

}  // namespace selsp
