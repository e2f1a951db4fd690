#include "selsp/learning/network_approximator.hpp"

#include <algorithm>

namespace selsp {
namespace {

// A product's outputs are the logits of its lot sizes, or else of starting a run and of going on
// with one, and then these two.
// The line's one output is the logit of idling.
constexpr int value_output = SharedNetwork::outputs - 1;
constexpr int slope_output = SharedNetwork::outputs - 2;
/// Logits are this many times the outputs, so that choices can get sharp without large weights.
constexpr float logit_scale = 4;

class NetworkPass final : public Approximator::Pass {
 public:
  NetworkPass(const Plant& plant, const Strides& strides, const SharedNetwork& network, int steps,
              int rows)
      : strides_(strides),
        network_(network),
        layout_(strides),
        features_(plant, strides),
        rows_(rows),
        batch_(network.batch(steps * rows)),
        gradients_(network.batch(std::min(steps * rows, rows_at_once(plant)))) {}

  void observe(int step, int row, const Situation& situation) override {
    const int place = step * rows_ + row;
    batch_.focus[place] = features_.encode(situation, network_.features(batch_, place));
  }

  void forward(int step, std::span<const float> prepared, float* estimates) override {
    const SharedNetwork::Rows rows{step * rows_, rows_};
    network_.forward(prepared, batch_, rows);
    pair_up(rows, batch_, rows.first,
            [&](float output, std::ptrdiff_t at, float scale) { estimates[at] = scale * output; });
  }

  void backward(int steps, std::span<const float> prepared, const float* of_estimates,
                std::span<float> gradient) override {
    const auto at_once = static_cast<int>(gradients_.focus.size());
    for (int first = 0; first < steps * rows_; first += at_once) {
      const SharedNetwork::Rows rows{first, std::min(at_once, steps * rows_ - first)};
      std::ranges::fill(gradients_.out, 0.0F);
      pair_up(rows, gradients_, 0, [&](float& output, std::ptrdiff_t at, float scale) {
        output = scale * of_estimates[first * layout_.size + at];
      });
      network_.backward(prepared.subspan(network_.size()), batch_, rows, gradients_, gradient,
                        scratch_);
    }
  }

 private:
  /// Enough to pay for a walk through the weights' gradient, and few enough to stay in the cache.
  static int rows_at_once(const Plant& plant) { return 6 * std::max(2, 24 / plant.size()); }

  /// Visits each output that is an estimate in these rows, with that estimate's place and scale.
  /// In `batch` the rows begin at `first`.
  template <class Visit>
  void pair_up(SharedNetwork::Rows rows, SharedNetwork::Batch& batch, int first,
               Visit visit) const {
    const int sizes = strides_.sizes();
    for (int row = 0; row < rows.count; ++row) {
      const std::ptrdiff_t start = row * layout_.size;
      const int running = batch_.focus[rows.first + row].running;
      visit(network_.line_output(batch, first + row), start, logit_scale);
      float* outputs = network_.product_outputs(batch, first + row);
      for (int n = 0; n < strides_.products(); ++n, outputs += SharedNetwork::outputs) {
        float* logits = outputs + (n == running && sizes == 1 ? 1 : 0);
        for (int size = 0; size < sizes; ++size)
          visit(logits[size], start + strides_.choice(n, size), logit_scale);
        visit(outputs[value_output], start + layout_.values + n, 1.0F);
        visit(outputs[slope_output], start + layout_.slopes + n, 1.0F);
      }
    }
  }

  const Strides& strides_;
  const SharedNetwork& network_;
  EstimateLayout layout_;
  ProductFeatures features_;
  int rows_;
  SharedNetwork::Batch batch_;
  SharedNetwork::Batch gradients_;
  AlignedVector<float> scratch_;
};

}  // namespace

void NetworkApproximator::prepare(std::span<const float> weights,
                                  AlignedVector<float>& prepared) const {
  prepared.resize(2 * weights.size());
  std::ranges::copy(weights, prepared.begin());
  network_.transpose(weights, std::span(prepared).subspan(weights.size()));
}

void NetworkApproximator::descend(AdamWeights& weights, std::span<const float> gradient,
                                  const Step& step, std::vector<float>& /*scratch*/) const {
  constexpr double rate = 1.5e-3;
  constexpr double imitating_rate = 3e-3;
  weights.descend(gradient, (step.imitating ? imitating_rate : rate) * step.fading, step.number);
}

std::unique_ptr<Approximator::Pass> NetworkApproximator::pass(int steps, int rows) const {
  return std::make_unique<NetworkPass>(plant_, strides_, network_, steps, rows);
}

}  // namespace selsp
