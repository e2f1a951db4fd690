#pragma once

#include "selsp/core/aligned.hpp"
#include "selsp/core/random.hpp"
#include "selsp/learning/product_features.hpp"

namespace selsp {

/// A network whose weights are shared between the products (Zaheer and others 2017), so that its
/// work grows only in step with their number, and what it learns of one holds for all.
///
///     own      = relu(features · A + the product's bias)
///     context  = relu((mean of all own, the running product's, the most urgent one's) · B + bias)
///     informed = relu(own · C + context · D + the product's second bias)
///
/// Each product's outputs are linear in `informed`, and the line's one output in `context`. The
/// weights are one flat array that the caller holds.
class SharedNetwork {
 public:
  static constexpr int outputs = 16;

  /// Rows of situations on their way through. The first four have a row for each product of each.
  struct Batch {
    AlignedVector<float> features;
    AlignedVector<float> own;
    AlignedVector<float> informed;
    AlignedVector<float> out;
    AlignedVector<float> pooled;
    AlignedVector<float> context;
    /// The context's share in `informed`, and then the line's outputs.
    AlignedVector<float> spread;
    std::vector<ProductFeatures::Focus> focus;
  };

  /// A stretch of a batch's rows.
  struct Rows {
    int first = 0;
    int count = 0;
  };

  /// A named stretch of the weights: a matrix, row by row.
  struct Part {
    const char* name = "";
    std::size_t start = 0;
    std::ptrdiff_t rows = 0;
    std::ptrdiff_t columns = 0;

    [[nodiscard]] std::size_t size() const { return rows * columns; }
  };

  SharedNetwork(int products, int width);

  [[nodiscard]] std::size_t size() const { return parts_.back().start + parts_.back().size(); }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  /// He's scaling, with outputs near zero.
  [[nodiscard]] std::vector<float> random_weights(RandomStream& random) const;
  [[nodiscard]] Batch batch(int rows) const;

  [[nodiscard]] float* features(Batch& batch, int row) const {
    return &batch.features[offset(row, ProductFeatures::count)];
  }
  [[nodiscard]] float* product_outputs(Batch& batch, int row) const {
    return &batch.out[offset(row, outputs)];
  }
  [[nodiscard]] float& line_output(Batch& batch, int row) const {
    return batch.spread[row * (width_ + outputs) + width_];
  }

  /// Fills all of some rows from their features and focus.
  void forward(std::span<const float> weights, Batch& batch, Rows rows) const;

  /// Writes each matrix transposed, as `backward` needs it.
  void transpose(std::span<const float> weights, std::span<float> result) const;
  /// Adds the gradient in the weights to `gradient`. `gradient_batch` holds that in the rows'
  /// outputs, from its own first row on, and is otherwise scratch space, as is `scratch`.
  void backward(std::span<const float> transposed_weights, const Batch& batch, Rows rows,
                Batch& gradient_batch, std::span<float> gradient,
                AlignedVector<float>& scratch) const;

 private:
  enum Name { a, own_biases, b, context_bias, d, spread_bias, c, informed_biases, e, output_bias };

  [[nodiscard]] std::size_t offset(int row, int width) const {
    return static_cast<std::size_t>(row) * products_ * width;
  }

  int products_;
  std::ptrdiff_t width_;
  std::vector<Part> parts_;
};

}  // namespace selsp
