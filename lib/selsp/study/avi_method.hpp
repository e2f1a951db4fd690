#pragma once

#include "selsp/study/catalogue.hpp"

namespace selsp {

/// Approximate value iteration on the separable or the pairwise basis, as a catalogue entry.
Method avi_method(bool pairwise);

using StepSizeRule = std::function<double(std::int64_t)>;

/// The same on a user's basis. `step_size` may be unset.
Method basis_method(const std::string& name, BasisMaker make, StepSizeRule step_size);

/// Trains on from a checkpoint. Throws InputError if `options` contradict its settings.
Outcome resume_avi(const SavedAvi& checkpoint, const MethodOptions& options);

}  // namespace selsp
