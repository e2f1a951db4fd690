#include "selsp/core/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace selsp {

void parallel_blocks(std::size_t count, std::size_t block_size,
                     const std::function<void(std::size_t, std::size_t)>& body) {
  if (count <= block_size) {
    body(0, count);
    return;
  }
  parallel_each((count + block_size - 1) / block_size, [&](std::size_t block) {
    body(block * block_size, std::min(count, (block + 1) * block_size));
  });
}

void parallel_each(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count == 1) {
    body(0);
    return;
  }
  // Isolated, so that a thread waiting here does not pick up a long outer job and stall this one.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, body); });
}

}  // namespace selsp
