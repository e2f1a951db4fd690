#include "selsp/learning/approximator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace selsp {
namespace {

class MostLikelyChoices final : public StridePolicy {
 public:
  MostLikelyChoices(const Plant& for_plant, const Strides& its_strides, const Policy& teacher,
                    std::shared_ptr<const Approximator> approximator,
                    std::span<const float> weights)
      : StridePolicy(for_plant, its_strides, &teacher),
        approximator_(std::move(approximator)),
        estimates_(EstimateLayout(its_strides).size) {
    const auto prepared = std::make_shared<AlignedVector<float>>();
    approximator_->prepare(weights, *prepared);
    prepared_ = prepared;
  }

  MostLikelyChoices(const MostLikelyChoices& other)
      : StridePolicy(other),
        approximator_(other.approximator_),
        prepared_(other.prepared_),
        estimates_(other.estimates_) {}

  [[nodiscard]] std::unique_ptr<Policy> clone() const override {
    return std::make_unique<MostLikelyChoices>(*this);
  }

 private:
  int choose(const Situation& situation) override {
    pass_->observe(0, 0, situation);
    pass_->forward(0, *prepared_, estimates_.data());
    float* logits = estimates_.data();
    mask_logits(plant(), strides(), situation, logits);
    const int best =
        static_cast<int>(std::max_element(logits, logits + strides().choices()) - logits);
    const int product = strides().product_of(best);
    if (product != situation.running() || strides().sizes() > 1) return best;
    // The chance of a change is spread over several choices, each of which may be the less likely.
    const float staying = std::exchange(logits[best], -HUGE_VALF);
    float odds = 0;
    for (int i = 0; i < strides().choices(); ++i) odds += std::exp(logits[i] - staying);
    return odds < 1
               ? best
               : static_cast<int>(std::max_element(logits, logits + strides().choices()) - logits);
  }

  std::shared_ptr<const Approximator> approximator_;
  std::shared_ptr<const AlignedVector<float>> prepared_;
  std::unique_ptr<Approximator::Pass> pass_ = approximator_->pass(1, 1);
  std::vector<float> estimates_;
};

}  // namespace

void mask_logits(const Plant& plant, const Strides& strides, const Situation& situation,
                 float* logits) {
  for (int n = 0; n < plant.size(); ++n) {
    if (!strides.allows(plant, situation, n))
      std::fill_n(logits + strides.choice(n, 0), strides.sizes(), -HUGE_VALF);
  }
}

std::unique_ptr<Policy> most_likely_choices(const Plant& plant, const Strides& strides,
                                            const Policy& teacher,
                                            std::shared_ptr<const Approximator> approximator,
                                            std::span<const float> weights) {
  return std::make_unique<MostLikelyChoices>(plant, strides, teacher, std::move(approximator),
                                             weights);
}

}  // namespace selsp
