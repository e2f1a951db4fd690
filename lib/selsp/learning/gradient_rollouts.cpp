#include "selsp/learning/gradient_rollouts.hpp"

#include <numeric>

#include "selsp/policy/admissible.hpp"

namespace selsp {
namespace {

/// In cycles: so far ahead that discounting only keeps the values from drifting.
constexpr float discount_cycles = 30;
/// The share of the teacher's word that goes to the other choices, so that they stay in play.
constexpr float imitation_smoothing = 0.003F;
/// A path whose temporal differences are larger than this, in run costs, counts for less. Or the
/// few paths that are in trouble would drown all others.
constexpr float tolerable_noise = 0.5F;
constexpr float noise_memory = 20;  // choices
/// Logits this far below the best are never drawn, and their gradients would be subnormal.
constexpr float drawn_range = 20;

/// So many runs ahead, the critic's word takes over from the costs as they turned out.
constexpr float runs_traced = 2;
constexpr double cycles_between_restarts = 300;
constexpr double choices_per_run = 10;

}  // namespace

GradientRollouts::GradientRollouts(const Plant& plant, const Policy& teacher,
                                   const Approximator& approximator,
                                   const PolicyGradientState& state,
                                   std::shared_ptr<const DemandSource> source, int first_path)
    : td_errors(plant.size()),
      plant_(plant),
      teacher_(teacher),
      state_(state),
      source_(std::move(source)),
      first_path_(first_path),
      layout_(state.strides),
      pass_(approximator.pass(length + 1, width)),
      noise_(width),
      gradients_(layout_.size * width * length),
      decisions_(std::size_t(width) * length),
      estimates_(layout_.size * width * (length + 1)),
      chances_(decisions_.size() * state.strides.choices()),
      excess_costs_(decisions_.size() * plant.size()),
      excess_demands_(excess_costs_),
      advantages_(std::size_t(width) * plant.size()) {
  const Strides& strides = state.strides;
  run_cost_ =
      strides.run_time * std::accumulate(strides.cost_rates.begin(), strides.cost_rates.end(), 0.0);
  if (!(run_cost_ > 0)) run_cost_ = 1;
  for (int n = 0; n < plant.size(); ++n) {
    const double cycle = plant[n].demand_mean > 0 ? strides.lots[n] / plant[n].demand_mean : 0;
    value_units_.push_back(
        static_cast<float>(std::clamp(strides.cost_rates[n] * cycle / run_cost_, 0.2, 5.0)));
    slope_units_.push_back(static_cast<float>(3 * value_units_.back() / strides.levels[n]));
  }
}

void GradientRollouts::begin_round(std::int64_t round) {
  const double restart_chance = PolicyGradientState::updates_per_round * length /
                                (choices_per_run * plant_.size() * cycles_between_restarts);
  paths_.clear();
  teachers_.clear();
  for (int path = first_path_; path < first_path_ + width; ++path) {
    const StreamKey key = StreamKey(state_.seed, Purpose::training).child(round).child(path);
    RandomStream random(key.child(0));
    const StridePosition& last = state_.paths[path];
    const bool restarts =
        random.uniform() < restart_chance || state_.strides.out_of_depth(last.stock);
    paths_.emplace_back(plant_, state_.strides, source_, key.child(1),
                        restarts ? unusual_start(plant_, state_.strides, random) : last);
    noise_[path - first_path_] = last.noise;
    teachers_.push_back(teacher_.clone());
  }
}

void GradientRollouts::store_positions(std::vector<StridePosition>& positions) const {
  for (int path = 0; path < width; ++path) {
    positions[first_path_ + path] = paths_[path].position();
    positions[first_path_ + path].noise = noise_[path];
  }
}

void GradientRollouts::observe(int step, const GradientLesson& lesson) {
  for (int path = 0; path < width; ++path) pass_->observe(step, path, paths_[path].situation());
  pass_->forward(step, lesson.prepared_weights, estimates(step, 0));
}

void GradientRollouts::decide(int step, int path, const GradientLesson& lesson,
                              RandomStream& random) {
  const Strides& strides = state_.strides;
  const Situation situation = paths_[path].situation();
  const int choices = strides.choices();
  const std::size_t row = step * width + path;
  float* logs = estimates(step, path);
  float* chances = &chances_[row * choices];
  mask_logits(plant_, strides, situation, logs);
  const float best = *std::max_element(logs, logs + choices);
  float total = 0;
  for (int i = 0; i < choices; ++i) {
    chances[i] = logs[i] > best - drawn_range ? std::exp(logs[i] - best) : 0;
    total += chances[i];
  }

  Decision& decision = decisions_[row];
  decision = {};
  const float log_total = best + std::log(total);
  auto left = static_cast<float>(random.uniform());
  for (int i = 0; i < choices; ++i) {
    logs[i] -= log_total;
    chances[i] /= total;
    if (left >= 0 && chances[i] > 0) decision.choice = i;
    left -= chances[i];
  }
  decision.forced = strides.run_down(situation.stock);
  if (lesson.imitation > 0 || decision.forced) {
    decision.taught = strides.nearest_choice(
        admissible(teachers_[path]->decide(situation), plant_, situation), plant_, situation);
    // Half the time the pupil drives, so that it also learns the way back from its mistakes.
    if (random.uniform() < lesson.teacher_share || decision.forced)
      decision.choice = decision.taught;
  }

  const double duration = paths_[path].step(decision.choice);
  decision.duration = static_cast<float>(duration / strides.run_time);
  time += duration;
  for (int n = 0; n < plant_.size(); ++n) {
    const double own = paths_[path].costs()[n];
    cost += own;
    excess_costs_[row * plant_.size() + n] =
        static_cast<float>((own - state_.cost_rates[n] * duration) / run_cost_);
    excess_demands_[row * plant_.size() + n] = static_cast<float>(paths_[path].excess_demands()[n]);
  }
}

void GradientRollouts::find_td_errors(int step, int path) {
  const int products = plant_.size();
  const std::size_t row = step * width + path;
  const float discount =
      1 / (1 + decisions_[row].duration / (discount_cycles * static_cast<float>(products)));
  const float* values = estimates(step, path) + layout_.values;
  const float* slopes = estimates(step, path) + layout_.slopes;
  const float* next_values = estimates(step + 1, path) + layout_.values;
  float total = 0;
  for (int n = 0; n < products; ++n) {
    float& explaining = excess_demands_[row * products + n];
    explaining *= slope_units_[n];
    float& td_error = excess_costs_[row * products + n];
    td_error += value_units_[n] * (discount * next_values[n] - values[n]) - explaining * slopes[n];
    td_errors[n] += (td_error + value_units_[n] * (1 - discount) * next_values[n]) * run_cost_;
    total += td_error;
  }
  decisions_[row].weight = 1 / std::max(1.0F, noise_[path] / tolerable_noise);
  noise_[path] += (std::abs(total) - noise_[path]) / noise_memory;
}

float GradientRollouts::set_critic_gradient(int step, int path) {
  const int products = plant_.size();
  const std::size_t row = step * width + path;
  const float duration = decisions_[row].duration;
  const float discount = 1 / (1 + duration / (discount_cycles * static_cast<float>(products)));
  const float carried = discount / (1 + duration / runs_traced);
  float* gradients = &gradients_[row * layout_.size];
  float* advantages = &advantages_[static_cast<std::size_t>(path) * products];
  const float weight = -decisions_[row].weight;
  float total = 0;
  const float* errors = &excess_costs_[row * products];
  // The slopes explain the sum, since that is the noise which the actor meets.
  const float error_in_all = std::accumulate(errors, errors + products, 0.0F);
  for (int n = 0; n < products; ++n) {
    advantages[n] = errors[n] + carried * advantages[n];
    total += advantages[n];
    gradients[layout_.values + n] = weight * advantages[n] / value_units_[n];
    gradients[layout_.slopes + n] = weight * excess_demands_[row * products + n] * error_in_all;
  }
  return decisions_[row].weight * total;
}

void GradientRollouts::set_actor_gradient(int step, int path, float advantage,
                                          const GradientLesson& lesson) {
  const Strides& strides = state_.strides;
  const int choices = strides.choices();
  const std::size_t row = step * width + path;
  const Decision& decision = decisions_[row];
  const float* logs = estimates(step, path);
  const float* chances = &chances_[row * choices];
  float* gradients = &gradients_[row * layout_.size];
  const auto log_of = [&](int i) { return std::max(logs[i], -2 * drawn_range); };
  float mean_log = 0;
  float possible = 0;
  for (int i = 0; i < choices; ++i) {
    mean_log += chances[i] * log_of(i);
    possible += logs[i] > -HUGE_VALF ? 1 : 0;
  }
  if (!lesson.improving || decision.forced) advantage = 0;
  for (int i = 0; i < choices; ++i) {
    gradients[i] =
        chances[i] * (lesson.exploration * (log_of(i) - mean_log) - advantage + lesson.imitation);
    gradients[i] -= logs[i] > -HUGE_VALF ? lesson.imitation * imitation_smoothing / possible : 0;
  }
  gradients[decision.choice] += advantage;
  gradients[decision.taught] -= lesson.imitation * (1 - imitation_smoothing);
}

void GradientRollouts::run(const GradientLesson& lesson) {
  RandomStream random(
      StreamKey(state_.seed, Purpose::sampling).child(lesson.update).child(first_path_));
  cost = time = 0;
  for (int step = 0; step < length; ++step) {
    observe(step, lesson);
    for (int path = 0; path < width; ++path) decide(step, path, lesson, random);
  }
  observe(length, lesson);

  std::ranges::fill(td_errors, 0.0);
  for (int step = 0; step < length; ++step)
    for (int path = 0; path < width; ++path) find_td_errors(step, path);
  gradient.assign(lesson.prepared_weights.size(), 0.0F);
  std::ranges::fill(advantages_, 0.0F);
  for (int step = length - 1; step >= 0; --step) {
    for (int path = 0; path < width; ++path)
      set_actor_gradient(step, path, set_critic_gradient(step, path), lesson);
  }
  pass_->backward(length, lesson.prepared_weights, gradients_.data(), gradient);
}

}  // namespace selsp
