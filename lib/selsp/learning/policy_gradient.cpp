#include "selsp/learning/policy_gradient.hpp"

#include <cmath>
#include <numeric>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/learning/gradient_rollouts.hpp"

namespace selsp {
namespace {

using State = PolicyGradientState;

// Shares of the planned steps.
constexpr double imitating_until = 0.05;
constexpr double averaged_over = 0.01;
constexpr double first_imitation = 0.3;  // in run costs
constexpr double least_fading = 0.03;
constexpr double cost_rate_gain = 0.02;

/// What steers the actor once it improves on its own. Prices are in run costs; see GradientLesson.
struct Steering {
  double guided_until;  ///< The share of the planned steps at which the teacher's pull is gone.
  double guiding_imitation;
  double first_entropy_price;
  double last_entropy_price;
};
constexpr Steering free_steering{.guided_until = 0.5,
                                 .guiding_imitation = 0.1,
                                 .first_entropy_price = 0.01,
                                 .last_entropy_price = 0.001};
/// Among many products one choice changes little of a run's cost, so the prices are lower. The
/// teacher's pull never ends, since the actor would drift off without it.
constexpr Steering close_steering{.guided_until = 3,
                                  .guiding_imitation = 0.03,
                                  .first_entropy_price = 0.003,
                                  .last_entropy_price = 0.0003};

/// Kept from one update to the next, since fresh memory is slow.
struct Buffers {
  AlignedVector<float> prepared;
  std::vector<float> scratch;
};

GradientLesson lesson_at(const Steering& steering, std::int64_t update, double done,
                         std::span<const float> prepared) {
  const bool improving = done >= imitating_until;
  const double guidance = std::max(0.0, 1 - done / steering.guided_until);
  const double entropy_fall = steering.last_entropy_price / steering.first_entropy_price;
  return {.update = update,
          .improving = improving,
          .imitation = static_cast<float>(
              improving ? steering.guiding_imitation * guidance * guidance : first_imitation),
          .exploration =
              static_cast<float>(steering.first_entropy_price * std::pow(entropy_fall, done)),
          // The teacher drives for a third of the imitating, and then hands over.
          .teacher_share = std::clamp(1.5 * (1 - done / imitating_until), 0.0, 1.0),
          .prepared_weights = prepared};
}

/// Adds the other shares' results to the first one's.
GradientRollouts& summed(std::vector<GradientRollouts>& shares) {
  GradientRollouts& sum = shares.front();
  for (const GradientRollouts& share : std::span(shares).subspan(1)) {
    std::ranges::transform(sum.gradient, share.gradient, sum.gradient.begin(), std::plus());
    std::ranges::transform(sum.td_errors, share.td_errors, sum.td_errors.begin(), std::plus());
    sum.cost += share.cost;
    sum.time += share.time;
  }
  return sum;
}

void change_weights(const Approximator& approximator, State& state,
                    std::vector<GradientRollouts>& shares, std::int64_t update, Buffers& buffers) {
  const double planned = std::max(1.0, static_cast<double>(state.planned_steps) /
                                           (State::path_count * State::choices_per_update));
  const auto count = static_cast<double>(update + 1);
  const double done = std::min(1.0, count / planned);
  approximator.prepare(state.weights.weights, buffers.prepared);
  const Steering& steering = state.strides.keeps_close() ? close_steering : free_steering;
  const GradientLesson lesson = lesson_at(steering, update, done, buffers.prepared);
  parallel_each(shares.size(), [&](std::size_t i) { shares[i].run(lesson); });

  const GradientRollouts& sum = summed(shares);
  state.curve.stretch_cost += sum.cost;
  state.curve.stretch_time += sum.time;
  if (!(sum.time > 0) || !std::isfinite(std::reduce(sum.td_errors.begin(), sum.td_errors.end())))
    return;  // one overflow must not spoil the weights
  if (lesson.improving) state.guard.note(sum.cost / sum.time);
  const double fading = std::max(least_fading, 1 - done) * state.guard.caution;
  approximator.descend(state.weights, sum.gradient, {count, fading, !lesson.improving},
                       buffers.scratch);
  const auto weight = static_cast<float>(1 / (1 + std::min(averaged_over * planned, count / 10)));
  for (std::size_t i = 0; i < state.policy_weights.size(); ++i)
    state.policy_weights[i] += weight * (state.weights.weights[i] - state.policy_weights[i]);
  for (std::size_t n = 0; n < state.cost_rates.size(); ++n)
    state.cost_rates[n] += cost_rate_gain * sum.td_errors[n] / sum.time;
}

void guard_against_collapse(const Plant& plant, State& state, std::int64_t round) {
  constexpr int rounds_between_copies = 16;
  CollapseGuard& guard = state.guard;
  if (guard.updates == 0 || (guard.sound() && round % rounds_between_copies == 0)) {
    guard.weights = state.policy_weights;
    guard.cost_rates = state.cost_rates;
  }
  if (!guard.collapsed()) return;
  guard.recover();
  state.weights.weights = state.policy_weights = guard.weights;
  std::ranges::fill(state.weights.mean, 0.0F);
  state.cost_rates = guard.cost_rates;
  RandomStream random(StreamKey(state.seed, Purpose::monitoring).child(round));
  for (StridePosition& position : state.paths) position = usual_start(plant, state.strides, random);
}

}  // namespace

PolicyGradientState start_policy_gradient(const Plant& plant, Strides strides,
                                          const Approximator& approximator,
                                          std::int64_t planned_steps, std::uint64_t seed) {
  State state{.seed = seed, .planned_steps = planned_steps, .strides = std::move(strides)};
  state.cost_rates = state.strides.cost_rates;
  RandomStream random(StreamKey(seed, Purpose::sampling));
  state.weights = AdamWeights(approximator.first_weights(random));
  state.policy_weights = state.guard.weights = state.weights.weights;
  state.guard.cost_rates = state.cost_rates;
  for (int path = 0; path < State::path_count; ++path)
    state.paths.push_back(usual_start(plant, state.strides, random));
  return state;
}

StopReason train_policy_gradient(const Plant& plant, const Policy& teacher,
                                 const Approximator& approximator, PolicyGradientState& state,
                                 std::int64_t steps, const ProgressCallback& progress) {
  const auto source = std::make_shared<DemandSource>(plant, DemandDetail::lumped);
  std::vector<GradientRollouts> shares;
  shares.reserve(State::path_count / GradientRollouts::width);
  for (int first = 0; first < State::path_count; first += GradientRollouts::width)
    shares.emplace_back(plant, teacher, approximator, state, source, first);

  Buffers buffers;
  for (std::int64_t round = state.steps / State::steps_per_round;
       round < steps / State::steps_per_round; ++round) {
    parallel_each(shares.size(), [&](std::size_t i) { shares[i].begin_round(round); });
    for (int update = 0; update < State::updates_per_round; ++update)
      change_weights(approximator, state, shares, round * State::updates_per_round + update,
                     buffers);
    for (const GradientRollouts& share : shares) share.store_positions(state.paths);
    guard_against_collapse(plant, state, round);
    state.steps = (round + 1) * State::steps_per_round;
    state.curve.reach(state.steps);
    const double done = static_cast<double>(state.steps) / static_cast<double>(steps);
    if (done < 1 && !keep_going(progress, "training", done)) return StopReason::interrupted;
  }
  // Steps short of a whole round are taken with the next one.
  state.steps = std::max(state.steps, steps);
  return StopReason::finished;
}

}  // namespace selsp
