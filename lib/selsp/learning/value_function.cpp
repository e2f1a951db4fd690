#include "selsp/learning/value_function.hpp"

#include <cmath>

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/memory.hpp"

namespace selsp {
namespace {

class GreedyPolicy final : public CopyablePolicy<GreedyPolicy> {
 public:
  GreedyPolicy(std::shared_ptr<const ValueFunction> function, const Plant& plant)
      : function_(std::move(function)), plant_(std::make_shared<Plant>(plant)) {}

  Order decide(const Situation& situation) override {
    evaluate_checked(*function_->basis, situation.stock, features_);
    return Order::one_epoch(choose(*function_, *plant_, situation, features_).action,
                            situation.setup);
  }
  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    return {function_->limits.caps.begin(), function_->limits.caps.end()};
  }

 private:
  std::shared_ptr<const ValueFunction> function_;
  std::shared_ptr<const Plant> plant_;
  std::vector<Basis::Feature> features_;
};

}  // namespace

ValueFunction ValueFunction::zero(std::shared_ptr<const Basis> basis, StockLimits limits) {
  const double count =
      static_cast<double>(basis->size()) * static_cast<double>(2 * limits.caps.size() + 1);
  constexpr int copies = 4;  // the trainer's layout and a checkpoint being written
  require_memory(copies * count * sizeof(double), "the value function");
  return {std::move(basis), std::move(limits),
          std::vector<double>(static_cast<std::size_t>(count))};
}

void evaluate_checked(const Basis& basis, std::span<const double> stock,
                      std::vector<Basis::Feature>& features) {
  basis.evaluate(stock, features);
  const std::size_t size = basis.size();
  for (const auto& [index, value] : features) {
    if (index >= size)
      throw InputError(fmt::format("the basis lists function {}, but has only {}", index, size));
    if (!std::isfinite(value))
      throw InputError(fmt::format("the basis gives function {} the value {}", index, value));
  }
}

double ValueFunction::sum(int part, std::span<const Basis::Feature> features) const {
  const double* own = &weights[part * (weights.size() / (2 * limits.caps.size() + 1))];
  double total = 0;
  for (const auto& [index, value] : features) total += own[index] * value;
  return total;
}

GreedyChoice choose(const ValueFunction& function, const Plant& plant, const Situation& situation,
                    std::span<const Basis::Feature> features) {
  const int setup = situation.setup;
  GreedyChoice best{.value = function.sum(0, features)};
  for (int n = 0; n < function.products(); ++n) {
    if (!may_choose(plant, setup, n, situation.stock[n], function.limits.caps[n])) continue;
    const double value = function.sum(function.part(setup, n), features);
    if (value < best.value || (value == best.value && n == setup)) best = {n, value};
  }
  return best;
}

std::unique_ptr<Policy> greedy_policy(std::shared_ptr<const ValueFunction> function,
                                      const Plant& plant) {
  return std::make_unique<GreedyPolicy>(std::move(function), plant);
}

}  // namespace selsp
