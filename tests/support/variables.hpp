#pragma once

#include <map>
#include <string>

#include "selsp/core/limits.hpp"

namespace selsp::test {

/// An environment that holds just these.
inline Variables variables_of(const std::map<std::string, double>& values) {
  return [values](const char* name) {
    return values.contains(name) ? std::optional(values.at(name)) : std::nullopt;
  };
}

}  // namespace selsp::test
