#include "python/function_policy.hpp"

#include <pybind11/stl.h>

#include <cmath>
#include <map>
#include <mutex>
#include <shared_mutex>
#include <utility>

#include "selsp/core/error.hpp"
#include "selsp/methods/custom_methods.hpp"

namespace selsp::python {
namespace {

using Answer = std::pair<int, double>;

using SharedFunction = std::shared_ptr<pybind11::function>;

/// Shared by a policy's copies, which come and go on threads that do not hold the interpreter lock.
class Oracle {
 public:
  Oracle(SharedFunction function, const Plant& plant)
      : function_(std::move(function)),
        names_(plant.product_names()),
        remembers_(plant.whole_units()) {}

  /// `state` is the stocks, then the setup.
  Answer ask(const std::vector<double>& state) {
    constexpr std::size_t most_remembered = 2'000'000;
    if (remembers_) {
      const std::shared_lock reading(mutex_);
      if (const auto found = answers_.find(state); found != answers_.end()) return found->second;
    }
    const Answer answer = [&] {
      const pybind11::gil_scoped_acquire locked;
      return (*function_)(names_, static_cast<int>(state.back()),
                          std::vector(state.begin(), state.end() - 1))
          .cast<Answer>();
    }();
    const std::unique_lock writing(mutex_);
    if (remembers_ && answers_.size() < most_remembered) answers_.emplace(state, answer);
    return answer;
  }

 private:
  SharedFunction function_;
  std::vector<std::string> names_;
  bool remembers_;
  std::shared_mutex mutex_;
  std::map<std::vector<double>, Answer> answers_;
};

class FunctionPolicy final : public CopyablePolicy<FunctionPolicy> {
 public:
  FunctionPolicy(const Plant& plant, SharedFunction function, bool by_epoch)
      : oracle_(std::make_shared<Oracle>(std::move(function), plant)), by_epoch_(by_epoch) {
    for (int n = 0; n < plant.size(); ++n) ceilings_.push_back(plant.stock_limit(n));
  }

  Order decide(const Situation& situation) override {
    state_.assign(situation.stock.begin(), situation.stock.end());
    state_.push_back(situation.setup);
    const auto [product, level] = oracle_->ask(state_);
    if (product == no_product) return Order::idle();
    if (std::isnan(level))
      return situation.lot_closed ? Order::make(product, 1)
                                  : Order::one_epoch(product, situation.setup);
    if (by_epoch_)
      throw InputError(
          "for an exact evaluation the function must decide epoch by epoch, without a level");
    return Order::make_up_to(product, level);
  }
  [[nodiscard]] bool has_memory() const override { return !by_epoch_; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return ceilings_; }

 private:
  std::shared_ptr<Oracle> oracle_;
  bool by_epoch_;
  std::vector<double> ceilings_;
  std::vector<double> state_;
};

}  // namespace

SharedPolicy function_policy(pybind11::function function, bool by_epoch) {
  const SharedFunction shared(new pybind11::function(std::move(function)),
                              [](pybind11::function* last) {
                                const pybind11::gil_scoped_acquire locked;
                                delete last;
                              });
  return live_policy("function", [shared, by_epoch](const Plant& plant) {
    return std::make_unique<FunctionPolicy>(plant, shared, by_epoch);
  });
}

}  // namespace selsp::python
