#include "selsp/learning/rollouts.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/policy/can_order.hpp"

namespace selsp {
namespace {

/// In cycles: so far ahead that discounting only keeps the values from drifting.
constexpr double horizon_cycles = 30;
/// In runs: how long real costs count towards a choice before the critic's estimate takes over.
constexpr double trace_runs = 1;
/// The critic's output is in this many run costs, which makes it of order 1.
constexpr float value_unit = 3;
/// The share of the teacher's word that goes to the other choices, so that they stay in play.
constexpr float label_smoothing = 0.02F;
/// Logits this far below the best are never drawn, and their gradients would be subnormal.
constexpr float logit_range = 30;

}  // namespace

Rollouts::Rollouts(const Plant& plant, const ActorCriticState& state, int first_path)
    : actor_gradient(state.actor.weights.size()),
      critic_gradient(state.critic.weights.size()),
      plant_(plant),
      state_(state),
      first_path_(first_path),
      teacher_(can_order::rule().make_policy(plant, state.teacher)),
      actor_(state.view.actor()),
      critic_(state.view.critic()),
      actor_values_(actor_.activations(width * length)),
      critic_values_(critic_.activations(width * (length + 1))),
      actor_gradients_(actor_values_),
      critic_gradients_(critic_values_),
      decisions_(static_cast<std::size_t>(width) * length) {
  paths_.reserve(width);
  for (int i = first_path; i < first_path + width; ++i) {
    paths_.emplace_back(plant, state.view.limits, StreamKey(state.seed, Purpose::training).child(i),
                        0, state.paths[i]);
  }
}

void Rollouts::store_positions(std::vector<PathPosition>& positions) const {
  for (int i = 0; i < width; ++i) positions[first_path_ + i] = paths_[i].position();
}

void Rollouts::observe(int step) {
  const std::size_t inputs = critic_.inputs();
  float* first = &critic_values_.front()[inputs * width * step];
  for (int i = 0; i < width; ++i)
    state_.view.encode({paths_[i].setup(), paths_[i].stock()}, first + inputs * i);
  critic_.forward(state_.critic.weights, critic_values_, step * width, width);
  if (step == length) return;
  std::copy_n(first, inputs * width, &actor_values_.front()[inputs * width * step]);
  actor_.forward(state_.actor.weights, actor_values_, step * width, width);
}

void Rollouts::carry_out(int action, TrainingPath& path, Decision& decision) {
  const NetworkView& view = state_.view;
  const auto step = [&](auto changed) {
    const TrainingPath::Epoch epoch = path.step(action, changed);
    decision.cost += epoch.cost;
    decision.duration += epoch.duration;
  };
  if (action == no_product) {
    stock_before_ = path.stock();
    for (bool woken = false; !woken;) {
      step([&](int n, double stock) {
        woken = stock <= view.wake_level(n, stock_before_[n]) || n == path.setup();
      });
    }
    return;
  }
  const int epochs = action == path.setup() ? view.strides[action] : 1;
  for (int epoch = 0; epoch < epochs; ++epoch) {
    step([](int, double) {});
    if (path.stock()[action] >= view.limits.caps[action]) break;
  }
}

void Rollouts::decide(int row, TrainingPath& path, const Lesson& lesson, RandomStream& random) {
  const NetworkView& view = state_.view;
  const Situation situation{path.setup(), path.stock()};
  const int choices = view.choices();
  const std::size_t start = static_cast<std::size_t>(row) * actor_.outputs();
  float* logits = &actor_values_.back()[start];
  float* probabilities = &actor_gradients_.back()[start];
  view.bar(plant_, situation, logits);
  const float best = *std::max_element(logits, logits + choices);
  float total = 0;
  for (int i = 0; i < choices; ++i)
    total += probabilities[i] = logits[i] > best - logit_range ? std::exp(logits[i] - best) : 0;

  Decision& decision = decisions_[row] = {};
  const float log_total = best + std::log(total);
  auto left = static_cast<float>(random.uniform());
  for (int i = 0; i < choices; ++i) {
    logits[i] -= log_total;
    probabilities[i] /= total;
    if (left >= 0 && probabilities[i] > 0) decision.choice = i;
    left -= probabilities[i];
  }
  if (lesson.imitation > 0) {
    decision.taught = view.choice_of(teacher_->decide(situation).product, situation.setup);
    // Half the time the pupil drives, so that it also learns the way back from its mistakes.
    if (!lesson.improving && random.uniform() < 0.5) decision.choice = decision.taught;
  }
  carry_out(view.action_of(decision.choice, situation.setup), path, decision);
}

/// `advantage` is what the choice cost beyond the critic's expectation, in run costs.
void Rollouts::set_actor_gradient(int row, float advantage, const Lesson& lesson) {
  const int choices = state_.view.choices();
  const std::size_t start = static_cast<std::size_t>(row) * actor_.outputs();
  const float* logs = &actor_values_.back()[start];
  float* gradients = &actor_gradients_.back()[start];  // the probabilities, until here
  const auto log_of = [&](int i) { return std::max(logs[i], -2 * logit_range); };
  float mean_log = 0;
  float possible = 0;
  for (int i = 0; i < choices; ++i) {
    mean_log += gradients[i] * log_of(i);
    possible += logs[i] > -HUGE_VALF ? 1 : 0;
  }
  if (!lesson.improving) advantage = 0;
  for (int i = 0; i < choices; ++i) {
    gradients[i] *= lesson.exploration * (log_of(i) - mean_log) - advantage + lesson.imitation;
    gradients[i] -= logs[i] > -HUGE_VALF ? lesson.imitation * label_smoothing / possible : 0;
  }
  gradients[decisions_[row].choice] += advantage;
  gradients[decisions_[row].taught] -= lesson.imitation * (1 - label_smoothing);
}

void Rollouts::run(const Lesson& lesson) {
  RandomStream random(
      StreamKey(state_.seed, Purpose::sampling).child(lesson.update).child(first_path_));
  for (int step = 0; step < length; ++step) {
    observe(step);
    for (int i = 0; i < width; ++i) decide(step * width + i, paths_[i], lesson, random);
  }
  observe(length);

  cost = time = 0;
  const std::vector<float>& values = critic_values_.back();
  for (int i = 0; i < width; ++i) {
    double advantage = 0;
    for (int row = (length - 1) * width + i; row >= 0; row -= width) {
      const Decision& decision = decisions_[row];
      const double runs = decision.duration / state_.run_time;
      const double discount = 1 / (1 + runs / (horizon_cycles * plant_.size()));
      const double td_error =
          (decision.cost - state_.cost_rate * decision.duration) / state_.run_cost +
          value_unit * (discount * values[row + width] - values[row]);
      advantage = td_error + discount / (1 + runs / trace_runs) * advantage;
      critic_gradients_.back()[row] = static_cast<float>(-advantage);
      set_actor_gradient(row, static_cast<float>(advantage), lesson);
      cost += decision.cost;
      time += decision.duration;
    }
  }
  actor_.backward(lesson.actor_transposed, actor_values_, actor_gradients_, width * length,
                  actor_gradient);
  critic_.backward(lesson.critic_transposed, critic_values_, critic_gradients_, width * length,
                   critic_gradient);
}

}  // namespace selsp
