#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace selsp {

/// Bytes that this process may use: the least of physical memory and any limit set on it.
double memory_limit();

/// Throws TooLargeError, naming `task` and the size, if `bytes` would not fit.
void require_memory(double bytes, std::string_view task);

/// Has all threads map the pages of a fresh allocation, which else is the largest serial part of a
/// large solve. Only a hint: it does nothing where the system does not offer it.
void map_pages(void* start, std::size_t bytes);

/// `resize`, for arrays that may be large.
template <class Value>
void grow(std::vector<Value>& array, std::size_t size) {
  array.reserve(size);
  map_pages(array.data(), size * sizeof(Value));
  array.resize(size);
}

}  // namespace selsp
