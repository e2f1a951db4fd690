#include "selsp/methods/training.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "selsp/core/error.hpp"
#include "selsp/learning/piecewise_basis.hpp"

namespace selsp {

Setting steps_setting() {
  return number_setting("steps", &MethodOptions::steps, "Steps in all, resumed ones too", 0, 1e15);
}

std::vector<Setting> bin_settings() {
  constexpr double most = PiecewiseBasis::max_bins;
  return {
      number_setting("bins", &MethodOptions::bins,
                     "avi, td: intervals per stock, K in the paper (default 20; td: 40)", 1, most),
      number_setting("pair_bins", &MethodOptions::pair_bins,
                     "avi, td: the same in pairs, L in the paper", 1, most)};
}

Outcome with_checkpoints(const SharedPolicy& current, const MethodOptions& options,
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
    if (!paused) return {current, current->training().value_or(Training{}).curve, reason};
    save_policy(*current, options.checkpoint);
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
