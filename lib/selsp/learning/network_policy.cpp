#include "selsp/learning/network_policy.hpp"

#include <algorithm>
#include <atomic>
#include <optional>

#include "selsp/learning/value_function.hpp"
#include "selsp/policy/can_order.hpp"

namespace selsp {
namespace {

constexpr double most_remembered_states = 4e6;

int input_width(int products) { return 3 * products + 2; }

class NetworkPolicy final : public CopyablePolicy<NetworkPolicy> {
 public:
  NetworkPolicy(const Plant& plant, NetworkView view, std::vector<float> weights,
                const Fallback& fallback)
      : shared_(std::make_shared<Shared>(plant, std::move(view), std::move(weights))),
        fallback_(can_order::rule().make_policy(plant, fallback.can_order)),
        fallback_height_(fallback.below_height),
        values_(shared_->actor.activations(1)),
        wake_levels_(plant.size()) {}

  Order decide(const Situation& situation) override {
    const NetworkView& view = shared_->view;
    const int action = view.action_of(remembered_choice(situation), situation.setup);
    if (action == no_product) {
      if (!has_memory()) return Order::idle();
      for (int n = 0; n < view.products(); ++n) {
        wake_levels_[n] = view.wake_level(n, situation.stock[n]);
      }
      return Order::idle(wake_levels_);
    }
    if (action != situation.setup) return Order::set_up(action);
    Order order = Order::make(action, view.strides[action]);
    order.up_to = view.limits.caps[action];
    return order;
  }

  [[nodiscard]] bool has_memory() const override { return shared_->has_strides; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    return {shared_->view.limits.caps.begin(), shared_->view.limits.caps.end()};
  }

 private:
  struct Shared {
    Shared(Plant its_plant, NetworkView its_view, std::vector<float> its_weights)
        : plant(std::move(its_plant)),
          view(std::move(its_view)),
          actor(view.actor()),
          weights(std::move(its_weights)),
          has_strides(std::ranges::max(view.strides) > 1) {
      if (view.limits.count_states() > most_remembered_states || view.products() > 100) return;
      choices = std::vector<std::atomic<std::uint8_t>>(grid.emplace(view.limits).states());
    }

    Plant plant;
    NetworkView view;
    Network actor;
    std::vector<float> weights;
    bool has_strides;
    /// On a small plant, each state's choice plus 1 once any replication has worked it out.
    std::optional<StockGrid> grid;
    std::vector<std::atomic<std::uint8_t>> choices;
  };

  int remembered_choice(const Situation& situation) {
    const std::optional<StockGrid>& grid = shared_->grid;
    if (!grid) return best_choice(situation);
    auto& remembered =
        shared_->choices[grid->state(situation.setup, grid->cell_of(situation.stock))];
    int choice = remembered.load(std::memory_order_relaxed) - 1;
    if (choice < 0) {
      choice = best_choice(situation);
      remembered.store(choice + 1, std::memory_order_relaxed);
    }
    return choice;
  }

  int best_choice(const Situation& situation) {
    const NetworkView& view = shared_->view;
    if (view.mean_height(situation.stock) < fallback_height_)
      return view.choice_of(fallback_->decide(situation).product, situation.setup);
    view.encode(situation, values_.front().data());
    shared_->actor.forward(shared_->weights, values_, 0, 1);
    float* logits = values_.back().data();
    view.bar(shared_->plant, situation, logits);
    return static_cast<int>(std::max_element(logits, logits + view.choices()) - logits);
  }

  std::shared_ptr<Shared> shared_;
  std::shared_ptr<Policy> fallback_;  ///< It has no memory, so replications can share it.
  double fallback_height_;
  Network::Activations values_;
  std::vector<double> wake_levels_;
};

}  // namespace

Network NetworkView::actor() const {
  const int whole_vectors = (choices() + 15) / 16 * 16;
  return Network({input_width(products()), hidden_width, hidden_width, whole_vectors});
}

Network NetworkView::critic() const {
  return Network({input_width(products()), hidden_width, hidden_width, 1});
}

double NetworkView::mean_height(std::span<const double> stock) const {
  double sum = 0;
  for (int n = 0; n < products(); ++n)
    sum += std::clamp<double>(stock[n], -limits.backlog(n), limits.caps[n]) / scales[n];
  return sum / products();
}

// Per product: its stock, its nearness to running out, and whether the machine is set up for it.
// Then the first two again for that product, so that one set of weights can learn when runs end.
void NetworkView::encode(const Situation& situation, float* input) const {
  float* current = input + static_cast<std::ptrdiff_t>(3) * products();
  current[0] = current[1] = 0;
  for (int n = 0; n < products(); ++n, input += 3) {
    const auto height = static_cast<float>(
        std::clamp<double>(situation.stock[n], -limits.backlog(n), limits.caps[n]) / scales[n]);
    const float nearness = 1 / (1 + 3 * std::max(height, 0.0F));
    input[0] = 3 * (height < 0 ? std::asinh(height) : height) - 1.5F;  // a backlog can be very deep
    input[1] = 4 * nearness * nearness * nearness - 0.4F;
    input[2] = n == situation.setup ? 1 : 0;
    if (n == situation.setup) std::copy_n(input, 2, current);
  }
}

void NetworkView::bar(const Plant& plant, const Situation& situation, float* logits) const {
  const int setup = situation.setup;
  logits[setup == no_product ? products() + 1 : setup + 1] = -HUGE_VALF;
  for (int n = 0; n < products(); ++n) {
    if (!may_choose(plant, setup, n, situation.stock[n], limits.caps[n]))
      logits[choice_of(n, setup)] = -HUGE_VALF;
  }
}

std::unique_ptr<Policy> network_policy(const Plant& plant, NetworkView view,
                                       std::vector<float> weights, const Fallback& fallback) {
  return std::make_unique<NetworkPolicy>(plant, std::move(view), std::move(weights), fallback);
}

}  // namespace selsp
