#pragma once

#include <ostream>

#include "selsp/formats/toml_table.hpp"
#include "selsp/policy/rule.hpp"

namespace selsp {

/// A rule's settings, for products known by name.
struct NamedSettings {
  std::vector<std::string> products;
  RuleSettings settings;

  /// The settings in the plant's order. Throws InputError if its products are others.
  [[nodiscard]] RuleSettings for_plant(const Rule& rule, const Plant& plant) const;
};

/// From a file whose `policy` names this rule.
NamedSettings read_settings(const Rule& rule, const TomlTable& file);
std::string settings_to_toml(const Rule& rule, const NamedSettings& saved);
void write_settings_csv(const Rule& rule, const NamedSettings& saved, std::ostream& out);

}  // namespace selsp
