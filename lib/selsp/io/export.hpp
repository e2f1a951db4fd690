#pragma once

#include <filesystem>
#include <iosfwd>
#include <ostream>

#include "selsp/exact/markov_model.hpp"
#include "selsp/io/saved_policy.hpp"

// Values, policies and models for other tools. docs/files.md describes the columns.

namespace selsp {

/// A table's action and value per state, a value function's weights, or a rule's settings.
void write_contents_csv(const SavedPolicy& saved, std::ostream& out);

/// The action of a policy without memory in every state of the model.
void write_decisions_csv(const Policy& policy, const MarkovModel& model, std::ostream& out);

/// The learning curve. Throws InputError if the file has none.
void write_curve_csv(const SavedPolicy& saved, std::ostream& out);

/// transitions.mtx, choices.csv and states.csv, into an existing folder.
void write_model(const MarkovModel& model, const SparseSmdp& sparse,
                 const std::filesystem::path& folder);

/// "idle", "setup" or "produce".
const char* action_name(int action, int setup);

}  // namespace selsp
