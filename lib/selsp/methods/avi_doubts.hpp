#pragma once

#include "selsp/methods/saved_avi.hpp"

namespace selsp {

// Where approximate value iteration is known to do badly.

/// The rules from formulas that it is held against, with their names.
std::vector<std::pair<std::string, std::unique_ptr<Policy>>> untuned_rules(const Plant& plant);

/// Why it cannot compete with the tuned rules on this plant; empty if it may.
std::string avi_reason_to_skip(const Plant& plant, const MethodOptions& options);

/// A sentence with the likely cause, if the policy costs far more than a rule from a formula.
std::optional<std::string> avi_warning(const SavedAvi& saved);

}  // namespace selsp
