#include "selsp/learning/actor_critic.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/learning/rollouts.hpp"

namespace selsp {
namespace {

// Shares of the plan: the actor only imitates until the first, and not at all from the second.
constexpr double imitation_only = 0.04;
constexpr double imitation_over = 0.3;
constexpr double imitation_rate = 5e-3;
constexpr double learning_rate = 1.5e-3;
constexpr double first_exploration = 0.03;
constexpr double last_exploration = 0.002;
/// What is left of the rates at the end of the plan.
constexpr double last_share = 0.03;
/// Of the plan: the span of the running means of the policy's weights.
constexpr double averaged_share = 0.01;

std::vector<float> summed(const std::vector<Rollouts>& shares,
                          std::vector<float> Rollouts::*gradient) {
  std::vector<float> sum = shares.front().*gradient;
  for (std::size_t k = 1; k < shares.size(); ++k) {
    std::ranges::transform(sum, shares[k].*gradient, sum.begin(), std::plus<>());
  }
  return sum;
}

/// Its first value gives gradients about as large as the later ones, which the optimiser relies on.
double imitation_price(double done) {
  return done < imitation_only ? 0.1 : 0.03 * std::pow(std::max(0.0, 1 - done / imitation_over), 2);
}

void update(ActorCriticState& state, std::vector<Rollouts>& shares, std::int64_t number) {
  const double planned = std::max<double>(
      1, static_cast<double>(state.planned_steps) / ActorCriticState::steps_per_update);
  const auto count = static_cast<double>(number + 1);
  const double done = std::min(1.0, count / planned);
  const double fading = std::max(last_share, 1 - done);
  const Lesson lesson{.update = number,
                      .improving = done >= imitation_only,
                      .imitation = static_cast<float>(imitation_price(done)),
                      .exploration = static_cast<float>(
                          first_exploration * std::pow(last_exploration / first_exploration, done)),
                      .actor_transposed = state.view.actor().transposed(state.actor.weights),
                      .critic_transposed = state.view.critic().transposed(state.critic.weights)};
  parallel_each(shares.size(), [&](std::size_t i) { shares[i].run(lesson); });
  state.actor.descend(summed(shares, &Rollouts::actor_gradient),
                      (lesson.improving ? learning_rate : imitation_rate) * fading, count);
  state.critic.descend(summed(shares, &Rollouts::critic_gradient), learning_rate * fading, count);

  const auto weight = static_cast<float>(1 / (1 + std::min(averaged_share * planned, 0.1 * count)));
  for (std::size_t i = 0; i < state.policy_weights.size(); ++i) {
    state.policy_weights[i] += weight * (state.actor.weights[i] - state.policy_weights[i]);
  }
  double cost = 0;
  double time = 0;
  for (const Rollouts& share : shares) {
    cost += share.cost;
    time += share.time;
  }
  state.cost_rate += 0.05 * (cost / time - state.cost_rate);
  state.curve.stretch_cost += cost;
  state.curve.stretch_time += time;
}

}  // namespace

StopReason train_actor_critic(const Plant& plant, ActorCriticState& state,
                              const ActorCriticOptions& options) {
  constexpr std::int64_t per_update = ActorCriticState::steps_per_update;
  std::vector<Rollouts> shares;
  shares.reserve(ActorCriticState::path_count / Rollouts::width);
  for (int first = 0; first < ActorCriticState::path_count; first += Rollouts::width)
    shares.emplace_back(plant, state, first);

  StopReason reason = StopReason::finished;
  for (std::int64_t number = state.steps / per_update; number < options.steps / per_update;
       ++number) {
    update(state, shares, number);
    state.steps = (number + 1) * per_update;
    state.curve.reach(state.steps);
    const double done = static_cast<double>(state.steps) / static_cast<double>(options.steps);
    if (done < 1 && !keep_going(options.progress, "training", done)) {
      reason = StopReason::interrupted;
      break;
    }
  }
  // Steps short of a whole update are taken with the next one.
  if (reason == StopReason::finished) state.steps = std::max(state.steps, options.steps);
  for (const Rollouts& share : shares) share.store_positions(state.paths);
  return reason;
}

std::unique_ptr<Policy> learned_policy(const Plant& plant, const ActorCriticState& state) {
  constexpr double unfamiliar_deviations = 4.5;
  const auto count = static_cast<double>(state.paths.size());
  double mean = 0;
  double square = 0;
  for (const PathPosition& path : state.paths) {
    const double height = state.view.mean_height(path.stock);
    mean += height / count;
    square += height * height / count;
  }
  const double deviation = std::sqrt(std::max(0.0, square - mean * mean));
  return network_policy(plant, state.view, state.policy_weights,
                        {state.teacher, mean - unfamiliar_deviations * deviation});
}

}  // namespace selsp
