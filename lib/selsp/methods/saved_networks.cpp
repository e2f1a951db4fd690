#include "selsp/methods/saved_networks.hpp"

#include <fmt/format.h>

#include "selsp/learning/actor_critic.hpp"
#include "selsp/methods/archived_policy.hpp"
#include "selsp/methods/training.hpp"
#include "selsp/policy/can_order.hpp"

namespace selsp {
namespace {

Outcome train_networks(const Plant& plant, ActorCriticState start, const MethodOptions& options);

void transfer(Archive& archive, ActorCriticState& state) {
  NetworkView& view = state.view;
  archive.fields(state.seed, state.planned_steps, state.steps, state.run_time, state.run_cost,
                 state.cost_rate, view.scales, view.limits.caps, view.limits.backlogs, view.strides,
                 view.hidden_width, state.policy_weights);
  for (AdamWeights* network : {&state.actor, &state.critic})
    archive.fields(network->weights, network->mean, network->square);
  state.teacher.values.resize(can_order::rule().parameters.size());
  for (std::vector<double>& levels : state.teacher.values) archive.field(levels);
  state.paths.resize(ActorCriticState::path_count);
  for (PathPosition& position : state.paths) transfer(archive, position);
  transfer(archive, state.curve);
}

void write_network(const char* name, const Network& network, const float* weight,
                   std::ostream& out) {
  const std::vector<int>& widths = network.widths();
  for (std::size_t layer = 0; layer + 1 < widths.size(); ++layer) {
    for (int input = 0; input <= widths[layer]; ++input) {
      const std::string from = input < widths[layer] ? std::to_string(input) : "bias";
      for (int output = 0; output < widths[layer + 1]; ++output)
        out << fmt::format("{},{},{},{},{}\n", name, layer, from, output, *weight++);
    }
  }
}

class SavedNetworks final : public ArchivedPolicy {
 public:
  SavedNetworks(Plant for_plant, std::shared_ptr<const ActorCriticState> state)
      : ArchivedPolicy(learned_name, std::move(for_plant)), state_(std::move(state)) {}

  void write_csv(std::ostream& out) const override {
    out << "network,layer,input,output,weight\n";
    write_network("actor", state_->view.actor(), state_->policy_weights.data(), out);
    write_network("critic", state_->view.critic(), state_->critic.weights.data(), out);
  }
  [[nodiscard]] Description describe() const override {
    const ActorCriticState& state = *state_;
    return {.kind = "networks",
            .text = fmt::format("An actor of {} weights and a critic of {}, after {} of {} planned "
                                "steps with seed {}\n",
                                state.actor.weights.size(), state.critic.weights.size(),
                                state.steps, state.planned_steps, state.seed),
            .facts = {{"planned_steps", static_cast<std::uint64_t>(state.planned_steps)}},
            .caps = state.view.limits.caps};
  }
  [[nodiscard]] std::optional<Training> training() const override {
    return Training{state_->steps, state_->seed, state_->curve.points};
  }
  [[nodiscard]] Outcome resume(const MethodOptions& options) const override {
    return train_networks(plant(), *state_, options);
  }

 private:
  [[nodiscard]] std::unique_ptr<Policy> on_own_plant() const override {
    return learned_policy(plant(), *state_);
  }
  void write_fields(Archive& archive) const override {
    ActorCriticState copy = *state_;
    transfer(archive, copy);
  }

  std::shared_ptr<const ActorCriticState> state_;
};

Outcome train_networks(const Plant& plant, ActorCriticState start, const MethodOptions& options) {
  const auto state = std::make_shared<ActorCriticState>(std::move(start));
  const std::int64_t steps = target_steps(options, state->planned_steps, state->steps);
  return with_checkpoints(std::make_shared<SavedNetworks>(plant, state), options,
                          [&](const ProgressCallback& progress) {
                            return train_actor_critic(plant, *state,
                                                      {.steps = steps, .progress = progress});
                          });
}

}  // namespace

SharedPolicy read_networks(Archive& archive, const Plant& plant) {
  ActorCriticState state;
  transfer(archive, state);
  const NetworkView& view = state.view;
  require_limits(view.limits, plant);
  require_per_product(view.scales, plant, 1);
  require_per_product(view.strides, plant, 1);
  Archive::require(view.hidden_width > 0 && view.hidden_width <= 4096 && state.steps >= 0 &&
                   state.run_time > 0 && state.run_cost > 0);
  for (const auto& [network, size] :
       {std::pair{&state.actor, view.actor().size()}, {&state.critic, view.critic().size()}}) {
    for (const auto* numbers : {&network->weights, &network->mean, &network->square})
      require_weights(*numbers, size);
  }
  require_weights(state.policy_weights, view.actor().size());
  for (const std::vector<double>& levels : state.teacher.values)
    require_per_product(levels, plant, -Plant::max_quantity);
  for (const PathPosition& position : state.paths) require_position(position, plant, view.limits);
  return std::make_shared<SavedNetworks>(plant,
                                         std::make_shared<ActorCriticState>(std::move(state)));
}

}  // namespace selsp
