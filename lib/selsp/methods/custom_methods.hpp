#pragma once

#include "selsp/methods/method.hpp"
#include "selsp/methods/saved_policy.hpp"
#include "selsp/policy/rule.hpp"

// Methods that a user adds.

namespace selsp {

/// A policy that is there already.
Method given_method(std::string name, SharedPolicy policy);

/// Tunes the rule from `start`, or only applies it if it has no numbers. Without a search space of
/// its own, each number is an axis, and all stock levels together one more.
Method rule_method(Rule given, std::function<RuleSettings(const Plant&)> start);

using PolicyMaker = std::function<std::unique_ptr<Policy>(const Plant&)>;

/// A policy that lives in a running program, and cannot be saved.
SharedPolicy live_policy(std::string name, PolicyMaker make);

}  // namespace selsp
