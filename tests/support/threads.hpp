#pragma once

#include <functional>

namespace selsp::test {

/// Runs `work` on exactly so many threads, whatever the machine has.
void on_threads(int count, const std::function<void()>& work);

}  // namespace selsp::test
