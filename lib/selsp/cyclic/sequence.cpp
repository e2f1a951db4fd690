#include "selsp/cyclic/sequence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace selsp {

std::vector<int> evenly_spaced_sequence(std::vector<int> frequencies) {
  if (frequencies.empty()) return {};
  int& highest = *std::ranges::max_element(frequencies);
  const int others = std::accumulate(frequencies.begin(), frequencies.end(), 0) - highest;
  highest = std::min(highest, std::max(others, 1));

  std::vector<int> sequence;
  std::vector<int> group;
  for (int frequency = 1; frequency <= highest; ++frequency) {
    group.clear();
    for (int item = 0; item < std::ssize(frequencies); ++item) {
      if (frequencies[item] == frequency) group.push_back(item);
    }
    const double spacing = static_cast<double>(sequence.size()) / frequency;
    for (int j = 0; j < frequency; ++j) {
      const auto position = std::lround(j * spacing) + j * std::ssize(group);
      sequence.insert(sequence.begin() + position, group.begin(), group.end());
    }
  }
  return sequence;
}

}  // namespace selsp
