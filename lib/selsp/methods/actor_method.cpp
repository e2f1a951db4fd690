#include "selsp/methods/actor_method.hpp"

#include <fmt/format.h>

#include <cmath>

#include "selsp/core/text.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/training.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp {
namespace {

std::string fallback_warning(const SavedActor& saved) {
  const SavedActor::Contents& contents = saved.contents();
  const RuleCheck& check = contents.check;
  const PolicyGradientState& state = contents.state;
  std::string finding = "had no long-run cost that could be shown";
  if (std::isfinite(check.cost)) {
    const double per_cent_more = check.rule_cost > 0 ? 100 * (check.cost / check.rule_cost - 1) : 0;
    // Anything less would be printed as 0.0.
    finding = check.surely_dearer() && per_cent_more >= 0.05
                  ? fmt::format("cost {:.1f} % more", per_cent_more)
                  : "was not measurably cheaper";
  }
  const std::string remedy =
      state.steps < state.planned_steps
          ? fmt::format("It has taken {} of its {} planned steps, and can be resumed",
                        describe_count(static_cast<double>(state.steps)),
                        describe_count(static_cast<double>(state.planned_steps)))
          : "A higher effort or budget may do better";
  return fmt::format("{} fell back on the rule {}, since what it learned {}. {}", saved.name(),
                     contents.teacher->name(), finding, remedy);
}

Outcome train_actor(const Learner& learner, const Plant& plant, SavedActor::Contents start,
                    const MethodOptions& options) {
  const auto contents = std::make_shared<SavedActor::Contents>(std::move(start));
  const auto saved = std::make_shared<SavedActor>(learner, plant, contents);
  PolicyGradientState& state = contents->state;
  const std::int64_t steps = target_steps(options, state.planned_steps, state.steps);
  const auto teacher = contents->teacher->on(plant);
  // A checkpoint is checked too, since it may be all that is left of a training.
  Outcome outcome = with_checkpoints(saved, options, [&](const ProgressCallback& progress) {
    const StopReason reason =
        train_policy_gradient(plant, *teacher, *contents->approximator, state, steps, progress);
    if (reason == StopReason::finished) {
      contents->check = full_check(plant, *saved->actor(), *teacher, state.steps, options);
    } else if (!state.curve.points.empty()) {
      contents->check = brief_check(plant, *saved->actor(), *teacher, state.seed);
    }
    return reason;
  });
  if (saved->fell_back()) outcome.warnings.push_back(fallback_warning(*saved));
  return outcome;
}

SavedActor::Contents untrained(const Learner& learner, const Plant& plant,
                               const MethodOptions& options, const Starts& rules) {
  SavedActor::Contents contents{.teacher = cheapest_rule(plant, rules, options)};
  for (const Learner::Dimension& dimension : learner.dimensions) {
    const int usual = dimension.usual(plant);
    contents.dimensions.push_back(
        dimension.setting != nullptr ? (options.*dimension.setting).value_or(usual) : usual);
    if (contents.dimensions.back() < 1 || contents.dimensions.back() > dimension.most)
      throw InputError(fmt::format("{} must be from 1 to {}", dimension.key, dimension.most));
  }
  Strides strides = Strides::around(plant, *contents.teacher->on(plant), options.seed);
  if (learner.takes_short_strides) strides.shorten_for_periods(plant);
  if (strides.epochs_suit(plant)) strides.shorten_to_epochs(plant);
  contents.approximator = learner.approximator(plant, strides, contents.dimensions);
  // It follows the effort and not `options.steps`, so that a short training begins a long one.
  const std::int64_t usual = learner.usual_steps(plant);
  const std::int64_t planned = budgeted(options, usual / 8, usual, 2 * usual);
  contents.state =
      start_policy_gradient(plant, strides, *contents.approximator, planned, options.seed);
  return contents;
}

}  // namespace

Outcome SavedActor::resume(const MethodOptions& options) const {
  for (std::size_t i = 0; i < learner_.dimensions.size(); ++i) {
    const Learner::Dimension& dimension = learner_.dimensions[i];
    if (dimension.setting != nullptr)
      require_unchanged(dimension.key, options.*dimension.setting, contents_->dimensions[i]);
  }
  return train_actor(learner_, plant(), *contents_, options);
}

Method by_policy_gradient(Method method, const Learner& learner) {
  method.name = learner.name;
  method.kind = Method::Kind::training;
  method.slow = true;
  method.settings.insert(method.settings.begin(), steps_setting());
  method.misfit = priced_shortage_misfit;
  method.run = [learner](const Plant& plant, const MethodOptions& options, const Starts& rules) {
    return train_actor(learner, plant, untrained(learner, plant, options, rules), options);
  };
  method.read = [learner](Archive& archive, const Plant& plant) {
    return SavedActor::read(learner, archive, plant);
  };
  return method;
}

std::function<std::string(const Plant&, const MethodOptions&)> too_long_beyond(int normal,
                                                                               int paper) {
  return [=](const Plant& plant, const MethodOptions& options) -> std::string {
    if (plant.size() <= by_effort(options.effort, 0, normal, paper)) return {};
    return "its training is too long for this effort; name it to have it";
  };
}

}  // namespace selsp
