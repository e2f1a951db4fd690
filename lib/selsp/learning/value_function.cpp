#include "selsp/learning/value_function.hpp"

#include <cmath>

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/memory.hpp"

namespace selsp {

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

}  // namespace selsp
