#pragma once

#include <string>

#include "selsp/io/saved_policy.hpp"
#include "selsp/study/advice.hpp"

// Policies in a planner's words.

namespace selsp {

/// How the policy runs the line, in a few sentences.
std::string how_it_works(const SavedPolicy& saved);

/// A heading for one of a rule's settings.
std::string setting_label(const std::string& key);

/// Why the policy gives this advice at these stocks.
std::string reason_for(const Advice& advice, const Plant& plant, const SavedPolicy& saved);

/// "day", or "time unit".
std::string time_unit_name(const Plant& plant);

}  // namespace selsp
