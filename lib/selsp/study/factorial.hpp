#pragma once

#include <string>
#include <vector>

#include "selsp/formats/toml_table.hpp"

namespace selsp {

/// A key and the values that it takes in turn.
struct Sweep {
  std::string key;
  std::vector<TomlValue> values;
};

/// Every way to pick one value of each sweep, the last sweep varying fastest. Fails at `owner` if
/// there are more than `limit`.
std::vector<std::vector<TomlValue>> combinations(const std::vector<Sweep>& sweeps,
                                                 const TomlTable& owner, double limit);

}  // namespace selsp
