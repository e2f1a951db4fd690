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
        batches_(steps, network.batch(rows)),
        gradients_(batches_[0]) {}

  void observe(int step, int row, const Situation& situation) override {
    SharedNetwork::Batch& batch = batches_[step];
    batch.focus[row] = features_.encode(situation, network_.features(batch, row));
  }

  void forward(int step, std::span<const float> prepared, float* estimates) override {
    network_.forward(prepared, batches_[step]);
    pair_up(step, batches_[step],
            [&](float output, std::ptrdiff_t at, float scale) { estimates[at] = scale * output; });
  }

  void backward(int step, std::span<const float> prepared, const float* of_estimates,
                std::span<float> gradient) override {
    std::ranges::fill(gradients_.out, 0.0F);
    pair_up(step, gradients_, [&](float& output, std::ptrdiff_t at, float scale) {
      output = scale * of_estimates[at];
    });
    network_.backward(prepared.subspan(network_.size()), batches_[step], gradients_, gradient,
                      scratch_);
  }

 private:
  /// Visits each output that is an estimate at this step, with that estimate's place and scale.
  template <class Visit>
  void pair_up(int step, SharedNetwork::Batch& batch, Visit visit) const {
    const auto& focus = batches_[step].focus;
    const int sizes = strides_.sizes();
    for (int row = 0; row < std::ssize(focus); ++row) {
      const std::ptrdiff_t start = row * layout_.size;
      visit(network_.line_output(batch, row), start, logit_scale);
      float* outputs = network_.product_outputs(batch, row);
      for (int n = 0; n < strides_.products(); ++n, outputs += SharedNetwork::outputs) {
        float* logits = outputs + (n == focus[row].running && sizes == 1 ? 1 : 0);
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
  std::vector<SharedNetwork::Batch> batches_;
  SharedNetwork::Batch gradients_;
  std::vector<float> scratch_;
};

}  // namespace

void NetworkApproximator::prepare(std::span<const float> weights,
                                  std::vector<float>& prepared) const {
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
