#include "selsp/learning/basis_approximator.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/memory.hpp"
#include "selsp/learning/linear_cells.hpp"
#include "selsp/learning/stride_path.hpp"
#include "selsp/learning/value_function.hpp"

namespace selsp {

class BasisApproximator::BasisPass final : public Approximator::Pass {
 public:
  BasisPass(const BasisApproximator& owner, int steps, int rows)
      : owner_(owner),
        strides_(owner.strides_),
        layout_(strides_),
        rows_(rows),
        seen_(static_cast<std::size_t>(steps) * rows) {}

  void observe(int step, int row, const Situation& situation) override {
    Sight& seen = seen_[step * rows_ + row];
    seen.layer = situation.running() + 2;
    evaluate_checked(*owner_.basis_, situation.stock, seen.features);
    for (Basis::Feature& feature : seen.features) feature.value *= owner_.scales_[feature.index];
    seen.slopes.clear();
    for (int n = 0; n < strides_.products(); ++n) {
      const double height = std::clamp(situation.stock[n] / strides_.levels[n], 0.0, 1.0);
      const int bin = static_cast<int>(std::sqrt(height) * (slope_bins - 1));
      seen.slopes.push_back(owner_.cells() * owner_.cell_size_ + std::size_t{slope_bins} * n + bin);
    }
  }

  void forward(int step, std::span<const float> prepared, float* estimates) override {
    for (int row = 0; row < rows_; ++row, estimates += layout_.size) {
      const Sight& seen = seen_[step * rows_ + row];
      estimates[0] = 0;
      for (int n = 0; n < strides_.products(); ++n) {
        Cell::Numbers sum{};
        each_cell(seen, n, [&](std::size_t at, float value) {
          for (std::size_t i = 0; i < owner_.cell_size_; ++i) sum[i] += value * prepared[at + i];
        });
        enter_cell(sum, n, strides_, layout_, estimates);
        estimates[layout_.slopes + n] = prepared[seen.slopes[n]];
      }
    }
  }

  void backward(int steps, std::span<const float> /*prepared*/, const float* of_estimates,
                std::span<float> gradient) override {
    for (int place = 0; place < steps * rows_; ++place, of_estimates += layout_.size) {
      const Sight& seen = seen_[place];
      for (int n = 0; n < strides_.products(); ++n) {
        Cell::Numbers of_sum = cell_gradient(of_estimates, n, strides_, layout_);
        each_cell(seen, n, [&](std::size_t at, float value) {
          of_sum[Cell::usage] = std::copysign(1.0F, value);
          for (std::size_t i = 0; i < owner_.cell_size_; ++i) gradient[at + i] += value * of_sum[i];
        });
        gradient[seen.slopes[n]] += of_estimates[layout_.slopes + n];
      }
    }
  }

 private:
  struct Sight {
    std::size_t layer = 0;
    std::vector<Basis::Feature> features;
    std::vector<std::size_t> slopes;  ///< Their places in the weights.
  };

  template <class Visit>
  void each_cell(const Sight& seen, int product, Visit visit) const {
    for (const auto& [index, value] : seen.features) {
      for (const std::size_t layer : {std::size_t{0}, seen.layer}) {
        const std::size_t cell = (index * owner_.layers() + layer) * strides_.products() + product;
        visit(cell * owner_.cell_size_, static_cast<float>(value));
      }
    }
  }

  const BasisApproximator& owner_;
  const Strides& strides_;
  EstimateLayout layout_;
  int rows_;
  std::vector<Sight> seen_;
};

BasisApproximator::BasisApproximator(const Plant& plant, Strides strides,
                                     std::shared_ptr<const Basis> basis)
    : strides_(std::move(strides)), basis_(std::move(basis)), cell_size_(Cell::size(strides_)) {
  require_memory(Cell::copies * sizeof(float) * static_cast<double>(basis_->size()) *
                     static_cast<double>(cell_size_ * layers() * plant.size()),
                 "the weights of the basis");
  find_scales(plant);
}

void BasisApproximator::find_scales(const Plant& plant) {
  constexpr int samples = 2000;
  RandomStream random(StreamKey(0, Purpose::sampling));
  std::vector<std::vector<Basis::Feature>> seen(samples);
  std::vector<double> largest(basis_->size());
  for (int i = 0; i < samples; ++i) {
    const auto draw = i % 2 == 0 ? usual_start : unusual_start;
    evaluate_checked(*basis_, draw(plant, strides_, random).stock, seen[i]);
    for (const auto& [index, value] : seen[i])
      largest[index] = std::max(largest[index], std::abs(value));
  }
  // A function that was seldom met may have shown only its fringe.
  std::vector<int> counts(largest.size());
  for (const auto& features : seen) {
    for (const Basis::Feature& feature : features) counts[feature.index] += feature.value != 0;
  }
  constexpr int enough = 20;
  const double largest_of_all = std::max(std::ranges::max(largest), 1e-300);
  for (std::size_t i = 0; i < largest.size(); ++i)
    scales_.push_back(1 / (counts[i] >= enough ? largest[i] : largest_of_all));
  for (const auto& features : seen) {
    double sum = 0;
    for (const auto& [index, value] : features) sum += std::abs(value) * scales_[index];
    overlap_ = std::max(overlap_, static_cast<float>(2 * sum));  // two layers count
  }
}

void BasisApproximator::descend(AdamWeights& weights, std::span<const float> gradient,
                                const Step& step, std::vector<float>& /*scratch*/) const {
  descend_cells(weights, gradient, cells(), strides_, overlap_, step);
}

std::unique_ptr<Approximator::Pass> BasisApproximator::pass(int steps, int rows) const {
  return std::make_unique<BasisPass>(*this, steps, rows);
}

}  // namespace selsp
