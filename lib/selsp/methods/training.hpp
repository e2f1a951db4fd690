#pragma once

#include "selsp/methods/saved_policy.hpp"
#include "selsp/methods/settings.hpp"

// What the learners share: checkpoints, and resuming from them.

namespace selsp {

Setting steps_setting();
/// `bins` and `pair_bins`.
std::vector<Setting> bin_settings();

/// Calls `train` until it finishes or the options' callback stops it, pausing it to save `current`
/// as the options' checkpoint. `current` shows the state that `train` changes.
Outcome with_checkpoints(const SharedPolicy& current, const MethodOptions& options,
                         const std::function<StopReason(const ProgressCallback&)>& train);

/// The steps asked for, or else `usual`. Throws InputError if more than that have been `taken`.
std::int64_t target_steps(const MethodOptions& options, std::int64_t usual, std::int64_t taken);

/// Throws InputError if a setting is given and is not the checkpoint's.
void require_unchanged(const char* setting, std::optional<double> given, double kept);

}  // namespace selsp
