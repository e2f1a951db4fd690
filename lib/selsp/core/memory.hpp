#pragma once

#include <string_view>

namespace selsp {

/// Bytes that this process may use: the least of physical memory and any limit set on it.
double memory_limit();

/// Throws TooLargeError, naming `task` and the size, if `bytes` would not fit.
void require_memory(double bytes, std::string_view task);

}  // namespace selsp
