#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <vector>

namespace selsp {

/// Begins at a cache line. A vector load that straddles two lines costs as much as two loads.
template <class Value>
using AlignedVector = std::vector<Value, boost::alignment::aligned_allocator<Value, 64>>;

}  // namespace selsp
