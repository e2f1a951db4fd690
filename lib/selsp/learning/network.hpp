#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace selsp {

/// The shape of a small feed-forward network with rectified hidden layers. Its weights are one flat
/// array that the caller holds: per layer, a row for each input and then the biases.
class Network {
 public:
  /// The values of every layer for some rows of input; the first layer is the input itself.
  using Activations = std::vector<std::vector<float>>;

  /// `widths` runs from the input to the output.
  explicit Network(std::vector<int> widths);

  [[nodiscard]] const std::vector<int>& widths() const { return widths_; }
  [[nodiscard]] int inputs() const { return widths_.front(); }
  [[nodiscard]] int outputs() const { return widths_.back(); }
  [[nodiscard]] std::size_t size() const { return offsets_.back(); }

  [[nodiscard]] Activations activations(int rows) const;

  /// Fills the rows [first, first + count) of all layers from those of the input.
  void forward(std::span<const float> weights, Activations& values, int first, int count) const;

  /// Each layer's matrix transposed, as `backward` needs it.
  [[nodiscard]] std::vector<float> transposed(std::span<const float> weights) const;

  /// The gradient in the weights, from the gradient in the first `rows` outputs, which the last
  /// layer of `gradients` holds. Its other layers are scratch space.
  void backward(std::span<const float> transposed_weights, const Activations& values,
                Activations& gradients, int rows, std::span<float> gradient) const;

 private:
  [[nodiscard]] int layers() const { return static_cast<int>(widths_.size()) - 1; }

  std::vector<int> widths_;
  std::vector<std::size_t> offsets_;
};

}  // namespace selsp
