#pragma once

#include "selsp/methods/run_methods.hpp"
#include "selsp/methods/saved_rule.hpp"

namespace selsp::test {

inline const MethodCatalogue& built_in() {
  static const MethodCatalogue catalogue;
  return catalogue;
}

inline Outcome found(const Plant& plant, const std::string& name, const MethodOptions& options) {
  return run_method(built_in(), plant, built_in().find(name), options);
}

inline RuleSettings rule_settings(const Outcome& outcome, const Plant& plant) {
  const SavedRule* rule = outcome.policy->as_rule();
  return rule->settings_for(plant);
}

inline const MethodOptions brief_search{
    .effort = Effort::quick, .evaluations = 96, .evaluation_orders = 1000, .steps = 20'000};

}  // namespace selsp::test
