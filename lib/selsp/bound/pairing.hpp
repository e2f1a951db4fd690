#pragma once

#include <vector>

namespace selsp {

/// Two products, by their places in a list, and the weight of their block.
struct WeightedPair {
  std::size_t index = 0;
  double weight = 1;
};

/// The place of a pair among all pairs of a list.
constexpr std::size_t pair_index(std::size_t higher, std::size_t lower) {
  return higher * (higher - 1) / 2 + lower;
}

/// The split of `members` products into singles, pairs, and triples of three half-weighted pairs
/// that gains most. `gains` are those of each pair over its two singles, by `pair_index`.
std::vector<WeightedPair> best_pairing(std::size_t members, const std::vector<double>& gains);

}  // namespace selsp
