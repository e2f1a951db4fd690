#include "selsp/bound/pairing.hpp"

#include <bit>

namespace selsp {

std::vector<WeightedPair> best_pairing(std::size_t members, const std::vector<double>& gains) {
  struct Split {
    double gain = 0;
    std::vector<WeightedPair> pairs;
  };
  std::vector<Split> best(std::size_t{1} << members);  // by the set of members split
  for (unsigned set = 1; set < best.size(); ++set) {
    const unsigned top = std::bit_width(set) - 1;
    const unsigned rest = set ^ (1U << top);
    best[set] = best[rest];
    const auto offer = [&](unsigned others, std::initializer_list<std::size_t> pairs,
                           double weight) {
      if ((others & rest) != others) return;
      Split split = best[rest ^ others];
      for (const std::size_t pair : pairs) {
        split.gain += weight * gains[pair];
        split.pairs.push_back({pair, weight});
      }
      if (split.gain > best[set].gain) best[set] = std::move(split);
    };
    for (unsigned i = 0; i < top; ++i) {
      offer(1U << i, {pair_index(top, i)}, 1);
      for (unsigned j = 0; j < i; ++j)
        offer(1U << i | 1U << j, {pair_index(top, i), pair_index(top, j), pair_index(i, j)}, 0.5);
    }
  }
  return best.back().pairs;
}

}  // namespace selsp
