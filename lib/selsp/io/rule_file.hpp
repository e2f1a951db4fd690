#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/policy/rule.hpp"

namespace selsp {

/// A rule with its settings, for products known by name.
struct SavedRule {
  const Rule* rule = nullptr;
  std::vector<std::string> products;
  RuleSettings settings;

  /// The settings in the plant's order. Throws InputError if its products are others.
  [[nodiscard]] RuleSettings settings_for(const Plant& plant) const;
};

/// Finds the rule that a file names, or throws InputError.
using RuleFinder = std::function<const Rule&(const std::string& name)>;

SavedRule parse_rule(std::string_view toml, const std::string& file_name,
                     const RuleFinder& find_rule);
std::string rule_to_toml(const SavedRule& saved);

}  // namespace selsp
