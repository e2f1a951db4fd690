#include "selsp/study/factorial.hpp"

#include <fmt/format.h>

#include <set>

#include "selsp/core/text.hpp"

namespace selsp {

std::vector<std::vector<TomlValue>> combinations(const std::vector<Sweep>& sweeps,
                                                 const TomlTable& owner, double limit) {
  double count = 1;
  for (const auto& [key, values] : sweeps) {
    if (values.empty()) owner.fail(key, key + " needs at least one value");
    std::set<std::string> seen;
    for (const TomlValue& value : values) {
      if (!seen.insert(value.toml).second)
        owner.fail(key, fmt::format("{} has the value {} twice", key, value.text));
    }
    count *= static_cast<double>(values.size());
  }
  if (count > limit) {
    owner.fail("", fmt::format("this makes {} combinations; the limit is {}", describe_count(count),
                               describe_count(limit)));
  }
  std::vector<std::vector<TomlValue>> all(static_cast<std::size_t>(count));
  for (std::size_t index = 0; index < all.size(); ++index) {
    std::size_t stride = all.size();
    for (const Sweep& sweep : sweeps) {
      stride /= sweep.values.size();
      all[index].push_back(sweep.values[index / stride % sweep.values.size()]);
    }
  }
  return all;
}

}  // namespace selsp
