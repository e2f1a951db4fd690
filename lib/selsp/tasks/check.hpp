#pragma once

#include "selsp/methods/catalogue.hpp"
#include "selsp/tasks/comparison.hpp"

namespace selsp {

/// Which methods fit a plant, and why the others do not.
struct MethodFit {
  std::vector<std::string> fitting;
  std::vector<Omission> omitted;
};

inline MethodFit methods_for(const MethodCatalogue& catalogue, const Plant& plant) {
  MethodFit fit;
  for (const Method& method : catalogue.methods()) {
    const std::string reason = misfit_of(method, plant);
    reason.empty() ? fit.fitting.push_back(method.name)
                   : fit.omitted.push_back({method.name, reason});
  }
  return fit;
}

}  // namespace selsp
