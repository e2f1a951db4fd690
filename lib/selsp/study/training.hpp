#pragma once

#include <cstdint>
#include <optional>

#include "selsp/study/catalogue.hpp"

// What the learners share: checkpoints, and resuming from them.

namespace selsp {

/// How far a training has come.
struct TrainingStatus {
  std::int64_t steps = 0;
  std::uint64_t seed = 0;
};

/// Nothing if the policy is not a learned one.
std::optional<TrainingStatus> training_status(const SavedPolicy& saved);

/// Trains on from a checkpoint, with its seed and settings. Throws InputError if it is none, or is
/// for another plant, or if `options` contradict it.
Outcome resume_training(const Plant& plant, const SavedPolicy& checkpoint,
                        const MethodOptions& options);

/// Calls `train` until it finishes or the options' callback stops it, pausing it to save `current`
/// as the options' checkpoint.
StopReason with_checkpoints(const SavedPolicy& current, const MethodOptions& options,
                            const std::function<StopReason(const ProgressCallback&)>& train);

/// The steps asked for, or else `usual`. Throws InputError if more than that have been `taken`.
std::int64_t target_steps(const MethodOptions& options, std::int64_t usual, std::int64_t taken);

/// Throws InputError if a setting is given and is not the checkpoint's.
void require_unchanged(const char* setting, std::optional<double> given, double kept);

}  // namespace selsp
