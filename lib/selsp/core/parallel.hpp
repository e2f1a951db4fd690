#pragma once

#include <cstddef>
#include <functional>

namespace selsp {

/// Calls `body(begin, end)` on consecutive blocks of `block_size` that cover [0, count), on TBB.
/// The blocks do not depend on the number of threads, so neither do sums taken block by block.
void parallel_blocks(std::size_t count, std::size_t block_size,
                     const std::function<void(std::size_t, std::size_t)>& body);

/// Calls `body(i)` for every i below `count`, on TBB, for bodies of a microsecond or more.
void parallel_each(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace selsp
