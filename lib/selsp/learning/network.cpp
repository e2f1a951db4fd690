#include "selsp/learning/network.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/matrix_product.hpp"

namespace selsp {

Network::Network(std::vector<int> widths) : widths_(std::move(widths)), offsets_{0} {
  for (int layer = 0; layer < layers(); ++layer) {
    offsets_.push_back(offsets_.back() +
                       static_cast<std::size_t>(widths_[layer] + 1) * widths_[layer + 1]);
  }
}

Network::Activations Network::activations(int rows) const {
  Activations values;
  for (const int width : widths_) values.emplace_back(static_cast<std::size_t>(rows) * width);
  return values;
}

void Network::forward(std::span<const float> weights, Activations& values, int first,
                      int count) const {
  for (int layer = 0; layer < layers(); ++layer) {
    const std::ptrdiff_t from = widths_[layer];
    const std::ptrdiff_t to = widths_[layer + 1];
    const float* matrix = &weights[offsets_[layer]];
    float* out = &values[layer + 1][first * to];
    multiply(MatrixProduct<float>{.rows = count,
                                  .depth = from,
                                  .columns = to,
                                  .left = &values[layer][first * from],
                                  .left_stride = from,
                                  .right = matrix,
                                  .right_stride = to,
                                  .out = out,
                                  .out_stride = to});
    const float* bias = matrix + from * to;
    const float floor = layer + 1 == layers() ? -HUGE_VALF : 0;
    for (float* row = out; row != out + count * to; row += to) {
      for (std::ptrdiff_t j = 0; j < to; ++j) row[j] = std::max(row[j] + bias[j], floor);
    }
  }
}

std::vector<float> Network::transposed(std::span<const float> weights) const {
  std::vector<float> result(size());
  for (int layer = 1; layer < layers(); ++layer) {  // nothing flows back into the input
    const std::size_t from = widths_[layer];
    const std::size_t to = widths_[layer + 1];
    for (std::size_t i = 0; i < from; ++i) {
      for (std::size_t j = 0; j < to; ++j)
        result[offsets_[layer] + j * from + i] = weights[offsets_[layer] + i * to + j];
    }
  }
  return result;
}

void Network::backward(std::span<const float> transposed_weights, const Activations& values,
                       Activations& gradients, int rows, std::span<float> gradient) const {
  const std::vector<float> ones(rows, 1);
  for (int layer = layers() - 1; layer >= 0; --layer) {
    const std::ptrdiff_t from = widths_[layer];
    const std::ptrdiff_t to = widths_[layer + 1];
    MatrixProduct<float> sums{.rows = from,
                              .depth = rows,
                              .columns = to,
                              .left = values[layer].data(),
                              .left_stride = 1,
                              .left_step = from,
                              .right = gradients[layer + 1].data(),
                              .right_stride = to,
                              .out = &gradient[offsets_[layer]],
                              .out_stride = to};
    multiply(sums);
    sums.rows = sums.left_step = 1;  // the biases, whose input is 1
    sums.left = ones.data();
    sums.out += from * to;
    multiply(sums);
    if (layer == 0) break;

    float* below = gradients[layer].data();
    multiply(MatrixProduct<float>{.rows = rows,
                                  .depth = to,
                                  .columns = from,
                                  .left = gradients[layer + 1].data(),
                                  .left_stride = to,
                                  .right = &transposed_weights[offsets_[layer]],
                                  .right_stride = from,
                                  .out = below,
                                  .out_stride = from});
    const float* active = values[layer].data();
    for (std::ptrdiff_t i = 0; i < rows * from; ++i) {
      const float derivative = below[i];
      below[i] = active[i] > 0 ? derivative : 0.0F;
    }
  }
}

}  // namespace selsp
