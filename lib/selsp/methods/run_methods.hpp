#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "selsp/methods/catalogue.hpp"

namespace selsp {

struct MethodRun {
  std::optional<Outcome> outcome;
  std::string refusal;  ///< Why there is no outcome.
  double seconds = 0;   ///< Of the thread that led it.
  bool stopped_before_start = false;
};

/// Runs the methods and those that they start from, side by side and the cheapest first. By name.
/// After a stop, only formulas are still worked out.
std::map<std::string, MethodRun> run_methods(const MethodCatalogue& catalogue, const Plant& plant,
                                             const std::vector<Method>& methods,
                                             const MethodOptions& options);

/// One method, with the same result. Throws InputError if it does not fit the plant.
Outcome run_method(const MethodCatalogue& catalogue, const Plant& plant, const Method& method,
                   const MethodOptions& options);

}  // namespace selsp
