#include "selsp/study/learned_method.hpp"

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/study/effort.hpp"
#include "selsp/study/training.hpp"

namespace selsp {
namespace {

constexpr int most_products_at_normal_effort = 3;
constexpr int most_products_at_paper_effort = 15;

/// It follows the effort and not `options.steps`, so that a short training begins a long one.
std::int64_t planned_steps(const Plant& plant, const MethodOptions& options) {
  const std::int64_t products = plant.size();
  const std::int64_t normal =
      std::min(products * std::max<std::int64_t>(products, 5), std::int64_t{100}) * 1'200'000;
  return budgeted(options, normal / 8, normal, 2 * normal);
}

Outcome train_on(const Plant& plant, ActorCriticState start, const MethodOptions& options) {
  if (options.discount_rate || options.step_size || options.step_size_decay || options.bins ||
      options.pair_bins || options.sampled_costs) {
    throw InputError(
        "the discount rate, step size, bins and sampled costs are settings of the avi policies "
        "alone");
  }
  const auto state = std::make_shared<ActorCriticState>(std::move(start));
  const std::int64_t steps = target_steps(options, state->planned_steps, state->steps);
  const SavedLearned saved{plant, state};
  const StopReason reason = with_checkpoints(saved, options, [&](const ProgressCallback& progress) {
    return train_actor_critic(plant, *state, {.steps = steps, .progress = progress});
  });
  return {saved, state->curve.points, reason};
}

Outcome train_afresh(const Plant& plant, const MethodOptions& options, const Starts& starts) {
  const RuleSettings& teacher = std::get<SavedRule>(starts.front()->policy).settings;
  return train_on(plant,
                  start_actor_critic(plant, teacher, planned_steps(plant, options), options.seed),
                  options);
}

std::string reason_to_skip(const Plant& plant, const MethodOptions& options) {
  if (plant.size() <=
      by_effort(options.effort, 0, most_products_at_normal_effort, most_products_at_paper_effort))
    return {};
  return "its training is too long for this effort; name it to have it";
}

}  // namespace

Method learned_method() {
  return {.name = "learned",
          .summary = "approximate policy iteration with two small networks",
          .kind = Method::Kind::training,
          .slow = true,
          .misfit = markov_misfit,
          .needs = [](const Plant&,
                      const MethodOptions&) { return std::vector<std::string>{"can-order"}; },
          .run = train_afresh,
          .reason_to_skip = reason_to_skip};
}

Outcome resume_learned(const SavedLearned& checkpoint, const MethodOptions& options) {
  return train_on(checkpoint.plant, *checkpoint.content, options);
}

}  // namespace selsp
