#include "selsp/study/training.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "selsp/core/error.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/reordered.hpp"
#include "selsp/study/avi_method.hpp"
#include "selsp/study/learned_method.hpp"

namespace selsp {

std::optional<TrainingStatus> training_status(const SavedPolicy& saved) {
  if (const auto* avi = std::get_if<SavedAvi>(&saved)) {
    return TrainingStatus{avi->content->steps, avi->content->settings.seed};
  }
  if (const auto* learned = std::get_if<SavedLearned>(&saved)) {
    return TrainingStatus{learned->content->steps, learned->content->seed};
  }
  return std::nullopt;
}

Outcome resume_training(const Plant& plant, const SavedPolicy& checkpoint,
                        const MethodOptions& options) {
  if (!training_status(checkpoint)) throw InputError("it is not the checkpoint of a training");
  const Plant& original = *original_plant(checkpoint);
  indices_in_plant(original.product_names(), plant);
  if (!same_problem(original, plant)) {
    throw InputError(
        "it was trained on a plant with other figures, so it cannot go on with this one");
  }
  if (const auto* avi = std::get_if<SavedAvi>(&checkpoint)) return resume_avi(*avi, options);
  return resume_learned(std::get<SavedLearned>(checkpoint), options);
}

StopReason with_checkpoints(const SavedPolicy& current, const MethodOptions& options,
                            const std::function<StopReason(const ProgressCallback&)>& train) {
  using Clock = std::chrono::steady_clock;
  for (;;) {
    const auto start = Clock::now();
    bool paused = false;
    const StopReason reason = train([&](const Progress& progress) {
      if (options.progress && !options.progress(progress)) return false;
      const std::chrono::duration<double> elapsed = Clock::now() - start;
      paused = !options.checkpoint.empty() && elapsed.count() >= options.checkpoint_seconds;
      return !paused;
    });
    if (!paused) return reason;
    save_policy(current, options.checkpoint);
  }
}

std::int64_t target_steps(const MethodOptions& options, std::int64_t usual, std::int64_t taken) {
  if (options.steps && *options.steps < taken) {
    throw InputError(fmt::format("it has taken {} steps already, more than the {} asked for in all",
                                 taken, *options.steps));
  }
  return options.steps.value_or(std::max(usual, taken));
}

void require_unchanged(const char* setting, std::optional<double> given, double kept) {
  if (!given || *given == kept) return;
  throw InputError(fmt::format("its {} is {}, and cannot change to {}", setting, kept, *given));
}

}  // namespace selsp
