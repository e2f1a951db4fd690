#include "support/threads.hpp"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace selsp::test {

void on_threads(int count, const std::function<void()>& work) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, count);
  tbb::task_arena(count).execute(work);
}

}  // namespace selsp::test
