#include "python/function_policy.hpp"

#include <pybind11/stl.h>

#include <atomic>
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

/// It can be copied and dropped on threads that do not hold the interpreter lock.
SharedFunction shared_function(pybind11::function function) {
  return {new pybind11::function(std::move(function)), [](pybind11::function* last) {
            const pybind11::gil_scoped_acquire locked;
            delete last;
          }};
}

/// Asks Python, and remembers the answers where stocks are whole units. It asks again at first and
/// now and then later, and remembers no more once a function shows that it draws its answers.
class Oracle {
 public:
  using Question = std::function<Answer(const std::vector<double>&)>;

  Oracle(Question question, const Plant& plant)
      : question_(std::move(question)), remembers_(plant.whole_units()) {}

  Answer ask(const std::vector<double>& state) {
    constexpr std::size_t most_remembered = 2'000'000;
    const std::optional<Answer> known = remembered(state);
    if (known && !asks_again()) return *known;
    const Answer answer = [&] {
      const pybind11::gil_scoped_acquire locked;
      return question_(state);
    }();
    const auto level = [](const Answer& of) {
      return std::isnan(of.second) ? unlimited : of.second;
    };
    if (known && (known->first != answer.first || level(*known) != level(answer)))
      remembers_ = false;
    if (known || !remembers_) return answer;
    const std::unique_lock writing(mutex_);
    if (answers_.size() < most_remembered) answers_.emplace(state, answer);
    return answer;
  }

 private:
  std::optional<Answer> remembered(const std::vector<double>& state) {
    if (!remembers_) return std::nullopt;
    const std::shared_lock reading(mutex_);
    const auto found = answers_.find(state);
    return found == answers_.end() ? std::nullopt : std::optional(found->second);
  }

  bool asks_again() {
    constexpr std::uint64_t at_first = 20'000;
    constexpr std::uint64_t later_once_in = 256;
    const std::uint64_t count = repeats_++;
    return count < at_first || count % later_once_in == 0;
  }

  Question question_;
  std::atomic<bool> remembers_;
  std::atomic<std::uint64_t> repeats_ = 0;
  std::shared_mutex mutex_;
  std::map<std::vector<double>, Answer> answers_;
};

class FunctionPolicy final : public CopyablePolicy<FunctionPolicy> {
 public:
  FunctionPolicy(const Plant& plant, SharedFunction function, bool by_epoch) : by_epoch_(by_epoch) {
    // A state is the stocks, and then the setup.
    oracle_ = std::make_shared<Oracle>(
        [function = std::move(function),
         names = plant.product_names()](const std::vector<double>& state) {
          return (*function)(names, static_cast<int>(state.back()),
                             std::vector(state.begin(), state.end() - 1))
              .cast<Answer>();
        },
        plant);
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
  const SharedFunction shared = shared_function(std::move(function));
  return live_policy("function", [shared, by_epoch](const Plant& plant) {
    return std::make_unique<FunctionPolicy>(plant, shared, by_epoch);
  });
}

SharedPolicy agent_policy(pybind11::function agent,
                          std::shared_ptr<const Environment> environment) {
  const auto oracle = std::make_shared<Oracle>(
      [shared = shared_function(std::move(agent))](const std::vector<double>& observation) {
        return Answer((*shared)(observation).cast<int>(), 0);
      },
      environment->plant());
  return live_policy("agent", [oracle, environment = std::move(environment)](const Plant&) {
    return environment->as_policy([oracle](const std::vector<double>& observation) {
      return oracle->ask(observation).first;
    });
  });
}

}  // namespace selsp::python
