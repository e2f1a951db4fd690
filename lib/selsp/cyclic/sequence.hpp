#pragma once

#include <vector>

namespace selsp {

/// A cyclic sequence in which item i comes `frequencies[i]` times, about evenly spaced (Löhndorf
/// and Minner 2013, figure 3). The highest frequency is first cut to the sum of the others, or
/// to 1.
std::vector<int> evenly_spaced_sequence(std::vector<int> frequencies);

}  // namespace selsp
