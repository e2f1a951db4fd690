#pragma once

#include <functional>
#include <memory>
#include <string>

#include "selsp/study/catalogue.hpp"

// Methods that are not in the catalogue, to rank beside those that are.

namespace selsp {

/// A policy that is there already.
Method given_method(std::string name, SavedPolicy policy);

/// A rule without settings whose policy is a copy of this one.
Rule rule_of(std::string name, std::shared_ptr<const Policy> policy);

/// Every number of the rule as an axis of its own, and all stock levels together as one more.
SearchSpace plain_search_space(const std::vector<RuleParameter>& parameters, const Plant& plant,
                               const RuleSettings& start);

/// Tunes the rule from `start`, or only applies it if it has no numbers. The rule must outlive the
/// method and its outcomes.
Method rule_method(const Rule& rule, std::function<RuleSettings(const Plant&)> start);

}  // namespace selsp
