#pragma once

#include "selsp/study/catalogue.hpp"

namespace selsp {

/// The actor and critic as a catalogue entry.
Method learned_method();

Outcome resume_learned(const SavedLearned& checkpoint, const MethodOptions& options);

}  // namespace selsp
