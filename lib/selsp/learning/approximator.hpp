#pragma once

#include "selsp/core/aligned.hpp"
#include "selsp/core/random.hpp"
#include "selsp/learning/adam.hpp"
#include "selsp/learning/strides.hpp"

namespace selsp {

/// What a learner estimates in a situation, as one row of numbers: the logit of each choice, then
/// per product the relative value of its own costs, then per product the slope of that in its
/// demand.
struct EstimateLayout {
  explicit EstimateLayout(const Strides& strides)
      : values(strides.choices()),
        slopes(values + strides.products()),
        size(slopes + strides.products()) {}

  std::ptrdiff_t values;
  std::ptrdiff_t slopes;
  std::ptrdiff_t size;
};

/// A family of functions from situations to estimates. The caller holds the weights.
class Approximator {
 public:
  /// Room for the situations of several paths, a row each, at each of several steps. It belongs to
  /// one thread, and must not outlive its approximator.
  class Pass {
   public:
    virtual ~Pass() = default;
    virtual void observe(int step, int row, const Situation& situation) = 0;
    /// Writes the estimates of all rows.
    virtual void forward(int step, std::span<const float> prepared, float* estimates) = 0;
    /// From the gradient in the estimates of the first `steps` steps, adds that in the prepared
    /// weights to `gradient`.
    virtual void backward(int steps, std::span<const float> prepared, const float* of_estimates,
                          std::span<float> gradient) = 0;
  };

  /// Where in a training a change of the weights comes.
  struct Step {
    double number = 1;  ///< From 1.
    double fading = 1;  ///< What is left of the step size.
    bool imitating = false;
  };

  virtual ~Approximator() = default;

  [[nodiscard]] virtual std::size_t weight_count() const = 0;
  [[nodiscard]] virtual std::vector<float> first_weights(RandomStream& random) const = 0;
  /// The weights in the form in which a pass is fastest.
  virtual void prepare(std::span<const float> weights, AlignedVector<float>& prepared) const = 0;
  /// Steps downhill, by the gradient in the prepared weights.
  virtual void descend(AdamWeights& weights, std::span<const float> gradient, const Step& step,
                       std::vector<float>& scratch) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Pass> pass(int steps, int rows) const = 0;
};

/// Sets the logits of the choices that are not allowed to minus infinity.
void mask_logits(const Plant& plant, const Strides& strides, const Situation& situation,
                 float* logits);

/// Takes the choice with the highest logit.
std::unique_ptr<Policy> most_likely_choices(const Plant& plant, const Strides& strides,
                                            const Policy& teacher,
                                            std::shared_ptr<const Approximator> approximator,
                                            std::span<const float> weights);

}  // namespace selsp
