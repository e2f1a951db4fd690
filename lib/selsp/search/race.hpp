#pragma once

#include <functional>

#include "selsp/search/tape_pool.hpp"

namespace selsp {

struct RaceResult {
  std::vector<double> places;  ///< By candidate, from 0 for the best.
  double median_cost = 0;
};

/// Ranks candidates on one window, in parallel. Only the better half shapes a search, and mostly
/// its top, so those that are far behind stop early (successive halving).
RaceResult race(const TapePool& pool, std::uint64_t window, std::size_t candidates,
                const std::function<std::unique_ptr<Policy>(std::size_t)>& make_policy);

}  // namespace selsp
