#pragma once

#include "selsp/study/catalogue.hpp"

namespace selsp {

/// Approximate value iteration on the separable or the pairwise basis, as a catalogue entry.
Method avi_method(bool pairwise);

/// Trains on from a checkpoint. Throws InputError if `options` contradict its settings.
Outcome resume_avi(const SavedAvi& checkpoint, const MethodOptions& options);

}  // namespace selsp
