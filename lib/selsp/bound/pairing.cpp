#include "selsp/bound/pairing.hpp"

#include <algorithm>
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
      double best_alone = 0;
      double sum = 0;
      for (const std::size_t pair : pairs) {
        best_alone = std::max(best_alone, gains[pair]);
        sum += weight * gains[pair];
        split.pairs.push_back({pair, weight});
      }
      // Sharing a triple's costs out unevenly gains a little over both.
      constexpr double shared_out = 1.05;
      const bool all_gain =
          std::ranges::all_of(pairs, [&](std::size_t pair) { return gains[pair] > 0; });
      split.gain += pairs.size() > 1 && all_gain ? shared_out * std::max(sum, best_alone) : sum;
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
