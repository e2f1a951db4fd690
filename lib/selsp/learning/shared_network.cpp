#include "selsp/learning/shared_network.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/matrix_product.hpp"

namespace selsp {
namespace {

using Part = SharedNetwork::Part;

/// Some rows of a batch.
template <class Number>
struct Layers {
  template <class AnyBatch>
  Layers(AnyBatch& batch, SharedNetwork::Rows rows) {
    const auto of = [&](std::span<Number> all) {
      const std::size_t width = all.size() / batch.focus.size();
      return all.subspan(rows.first * width, rows.count * width);
    };
    features = of(batch.features);
    own = of(batch.own);
    informed = of(batch.informed);
    out = of(batch.out);
    pooled = of(batch.pooled);
    context = of(batch.context);
    spread = of(batch.spread);
  }

  std::span<Number> features, own, informed, out, pooled, context, spread;
};

/// out = in · matrix, for a matrix of `rows` by `columns`.
void apply(const float* matrix, std::ptrdiff_t rows, std::ptrdiff_t columns,
           std::span<const float> in, float* out) {
  multiply(MatrixProduct<float>{.rows = std::ssize(in) / rows,
                                .depth = rows,
                                .columns = columns,
                                .left = in.data(),
                                .left_stride = rows,
                                .right = matrix,
                                .right_stride = columns,
                                .out = out,
                                .out_stride = columns});
}

/// Adds `biases`, over and over, and lifts what is then below `floor`.
void add_biases(std::span<float> values, std::span<const float> biases, float floor) {
  for (float* row = values.data(); row != values.data() + values.size(); row += biases.size()) {
    for (std::size_t i = 0; i < biases.size(); ++i) row[i] = std::max(row[i] + biases[i], floor);
  }
}

void add_scaled(float* sum, const float* values, std::ptrdiff_t count, float factor = 1) {
  for (std::ptrdiff_t i = 0; i < count; ++i) sum[i] += factor * values[i];
}

/// Nothing flows back through a unit that was not active.
void gate(std::span<float> gradients, std::span<const float> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const float gradient = gradients[i];
    gradients[i] = values[i] > 0 ? gradient : 0.0F;
  }
}

}  // namespace

SharedNetwork::SharedNetwork(int products, int width) : products_(products), width_(width) {
  const std::ptrdiff_t context = 2 * width_;
  parts_ = {{"own", 0, ProductFeatures::count, width_},
            {"own_bias", 0, products, width_},
            {"context", 0, 3 * width_, context},
            {"context_bias", 0, 1, context},
            {"spread", 0, context, width_ + outputs},
            {"spread_bias", 0, 1, width_ + outputs},
            {"informed", 0, width_, width_},
            {"informed_bias", 0, products, width_},
            {"output", 0, width_, outputs},
            {"output_bias", 0, 1, outputs}};
  for (std::size_t i = 1; i < parts_.size(); ++i)
    parts_[i].start = parts_[i - 1].start + parts_[i - 1].size();
}

std::vector<float> SharedNetwork::random_weights(RandomStream& random) const {
  std::vector<float> weights(size());
  for (const auto& [name, factor] : {std::pair{a, 0.7}, {b, 1.0}, {d, 0.3}, {c, 0.8}, {e, 0.05}}) {
    const Part& part = parts_[name];
    for (std::size_t i = 0; i < part.size(); ++i)
      weights[part.start + i] =
          static_cast<float>(factor * std::sqrt(2.0 / part.rows) * random.normal());
  }
  return weights;
}

SharedNetwork::Batch SharedNetwork::batch(int rows) const {
  const auto of = [](std::size_t count) { return AlignedVector<float>(count); };
  return {of(offset(rows, ProductFeatures::count)),
          of(offset(rows, width_)),
          of(offset(rows, width_)),
          of(offset(rows, outputs)),
          of(rows * parts_[b].rows),
          of(rows * parts_[b].columns),
          of(rows * parts_[d].columns),
          std::vector<ProductFeatures::Focus>(rows)};
}

void SharedNetwork::forward(std::span<const float> weights, Batch& batch, Rows rows) const {
  const Layers<float> values(batch, rows);
  const auto of = [&](Name name) {
    return weights.subspan(parts_[name].start, parts_[name].size());
  };
  const auto times = [&](std::span<const float> in, Name name, std::span<float> out) {
    apply(of(name).data(), parts_[name].rows, parts_[name].columns, in, out.data());
  };
  times(values.features, a, values.own);
  add_biases(values.own, of(own_biases), 0);

  std::ranges::fill(values.pooled, 0.0F);

  for (int row = 0; row < rows.count; ++row) {
    float* pooled = &values.pooled[3 * width_ * row];
    const float* own = &values.own[offset(row, width_)];
    for (int n = 0; n < products_; ++n)
      add_scaled(pooled, own + n * width_, width_, 1.0F / products_);
    const auto [running, urgent] = batch.focus[rows.first + row];
    if (running != no_product) std::copy_n(own + running * width_, width_, pooled + width_);
    if (urgent != no_product) std::copy_n(own + urgent * width_, width_, pooled + 2 * width_);
  }
  times(values.pooled, b, values.context);
  add_biases(values.context, of(context_bias), 0);
  times(values.context, d, values.spread);
  add_biases(values.spread, of(spread_bias), -HUGE_VALF);

  times(values.own, c, values.informed);
  const float* biases = of(informed_biases).data();
  for (int row = 0; row < rows.count; ++row) {
    const float* spread = &values.spread[row * (width_ + outputs)];
    float* informed = &values.informed[offset(row, width_)];
    for (std::ptrdiff_t at = 0; at < products_ * width_; at += width_) {
      for (std::ptrdiff_t i = 0; i < width_; ++i)
        informed[at + i] = std::max(informed[at + i] + biases[at + i] + spread[i], 0.0F);
    }
  }
  times(values.informed, e, values.out);
  add_biases(values.out, of(output_bias), -HUGE_VALF);
}

void SharedNetwork::transpose(std::span<const float> weights, std::span<float> result) const {
  for (const Name name : {b, d, c, e}) {  // nothing flows back into the features
    const Part& part = parts_[name];
    for (std::ptrdiff_t i = 0; i < part.rows; ++i) {
      for (std::ptrdiff_t j = 0; j < part.columns; ++j)
        result[part.start + j * part.rows + i] = weights[part.start + i * part.columns + j];
    }
  }
}

void SharedNetwork::backward(std::span<const float> transposed_weights, const Batch& batch,
                             Rows rows, Batch& gradient_batch, std::span<float> gradient,
                             AlignedVector<float>& scratch) const {
  const Layers<const float> values(batch, rows);
  const Layers<float> gradients(gradient_batch, {0, rows.count});
  scratch.resize(size());
  // Adds the gradient of a matrix and of its biases, and passes that of its result back to its
  // input.
  const auto through = [&](Name matrix, Name biases, std::span<const float> in,
                           std::span<const float> result, std::span<float> below) {
    const Part& part = parts_[matrix];
    multiply(MatrixProduct<float>{.rows = part.rows,
                                  .depth = std::ssize(in) / part.rows,
                                  .columns = part.columns,
                                  .left = in.data(),
                                  .left_stride = 1,
                                  .left_step = part.rows,
                                  .right = result.data(),
                                  .right_stride = part.columns,
                                  .out = scratch.data(),
                                  .out_stride = part.columns});
    add_scaled(&gradient[part.start], scratch.data(), part.rows * part.columns);
    const auto count = static_cast<std::ptrdiff_t>(parts_[biases].size());
    for (std::size_t at = 0; at < result.size(); at += count)
      add_scaled(&gradient[parts_[biases].start], &result[at], count);
    if (!below.empty())
      apply(&transposed_weights[part.start], part.columns, part.rows, result, below.data());
  };

  through(e, output_bias, values.informed, gradients.out, gradients.informed);
  gate(gradients.informed, values.informed);
  through(c, informed_biases, values.own, gradients.informed, gradients.own);
  for (int row = 0; row < rows.count; ++row) {
    float* spread = &gradients.spread[row * (width_ + outputs)];
    std::fill_n(spread, width_, 0.0F);
    for (int n = 0; n < products_; ++n)
      add_scaled(spread, &gradients.informed[offset(row, width_) + n * width_], width_);
  }
  through(d, spread_bias, values.context, gradients.spread, gradients.context);
  gate(gradients.context, values.context);
  through(b, context_bias, values.pooled, gradients.context, gradients.pooled);
  for (int row = 0; row < rows.count; ++row) {
    const float* pooled = &gradients.pooled[3 * width_ * row];
    float* own = &gradients.own[offset(row, width_)];
    for (int n = 0; n < products_; ++n)
      add_scaled(own + n * width_, pooled, width_, 1.0F / products_);
    const auto [running, urgent] = batch.focus[rows.first + row];
    if (running != no_product) add_scaled(own + running * width_, pooled + width_, width_);
    if (urgent != no_product) add_scaled(own + urgent * width_, pooled + 2 * width_, width_);
  }
  gate(gradients.own, values.own);
  through(a, own_biases, values.features, gradients.own, {});
}

}  // namespace selsp
