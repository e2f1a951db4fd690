#include "selsp/learning/greedy_policy.hpp"

#include <cmath>
#include <utility>

#include "selsp/core/wide_vectors.hpp"
#include "selsp/learning/running_sums.hpp"
#include "selsp/policy/lasting_choices.hpp"

namespace selsp {
namespace {

class PlainGreedy final : public CopyablePolicy<PlainGreedy> {
 public:
  PlainGreedy(std::shared_ptr<const ValueFunction> function, const Plant& plant)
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

/// The same choices, from sums that it keeps from one epoch to the next.
template <int Quads>
class PiecewiseGreedy final : public CopyablePolicy<PiecewiseGreedy<Quads>>, public LastingChoices {
 public:
  explicit PiecewiseGreedy(std::shared_ptr<const PiecewiseRows> rows)
      : rows_(std::move(rows)), sums_(*rows_) {}

  Order decide(const Situation& situation) override {
    return Order::one_epoch(with_wide_vectors([&] { return best_action(situation); }),
                            situation.setup);
  }

  /// The values change only when a stock leaves its bins, or the setup changes.
  Order decide_for_longer(const Situation& situation) override {
    const int action = with_wide_vectors([&] { return best_action(situation); });
    const bool keeps_setup =
        action == situation.setup || (action == no_product && rows_->plant.spec().idle_keeps_setup);
    if (!keeps_setup || rows_->barred.empty()) return Order::one_epoch(action, situation.setup);
    if (action == no_product) return Order::idle(sums_.below_bins());
    const double cap = rows_->basis.limits().caps[action];
    return Order::make_up_to(action, std::min(sums_.above_bins()[action], cap), sums_.below_bins());
  }

  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    const std::vector<int>& caps = rows_->basis.limits().caps;
    return {caps.begin(), caps.end()};
  }

 private:
  int best_action(const Situation& situation) {
    for (int n = 0; n < std::ssize(situation.stock); ++n) sums_.note_stock(n, situation.stock[n]);
    sums_.swap_functions([&](int n) { return bins_of(n, situation.stock[n]); });
    sums_.arrive(situation.setup, situation.stock);
    return sums_.best_action();
  }

  [[nodiscard]] Bins bins_of(int product, double stock) const {
    const PiecewiseBasis& basis = rows_->basis;
    if (stock == std::floor(stock) && stock >= 0 && stock <= basis.limits().caps[product])
        [[likely]]
      return rows_->bins_of(product, stock);
    return {basis.bin(product, stock, basis.bins()), basis.bin(product, stock, basis.pair_bins())};
  }

  std::shared_ptr<const PiecewiseRows> rows_;
  RunningSums<Quads> sums_;
};

}  // namespace

std::unique_ptr<Policy> greedy_policy(std::shared_ptr<const ValueFunction> function,
                                      const Plant& plant) {
  if (!PiecewiseRows::suits(*function))
    return std::make_unique<PlainGreedy>(std::move(function), plant);
  const auto rows = std::make_shared<const PiecewiseRows>(*function, plant);
  return with_row_length(*rows, [&](auto quads) -> std::unique_ptr<Policy> {
    return std::make_unique<PiecewiseGreedy<quads>>(rows);
  });
}

}  // namespace selsp
