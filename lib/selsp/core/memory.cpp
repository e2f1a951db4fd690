#include "selsp/core/memory.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <memory>
#include <string>

#include "selsp/core/error.hpp"
#include "selsp/core/parallel.hpp"

namespace selsp {
namespace {

std::string describe_bytes(double bytes) {
  for (const char* unit : {"bytes", "kB", "MB", "GB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} TB", bytes);
}

}  // namespace

double memory_limit() {
  double limit =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit address_space{}; getrlimit(RLIMIT_AS, &address_space) == 0) {
    limit = std::min(limit, static_cast<double>(address_space.rlim_cur));
  }
  for (const char* container_limit :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double bytes = 0; std::ifstream(container_limit) >> bytes) limit = std::min(limit, bytes);
  }
  return limit;
}

void map_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t chunk = std::size_t{1} << 21;
  if (bytes < 4 * chunk || std::align(chunk, chunk, start, bytes) == nullptr) return;
  parallel_each(bytes / chunk, [=](std::size_t i) {
    madvise(static_cast<char*>(start) + i * chunk, chunk, MADV_POPULATE_WRITE);
  });
#endif
}

void require_memory(double bytes, std::string_view task) {
  const double usable = 0.9 * memory_limit();  // the system needs the rest
  if (bytes <= usable) return;
  throw TooLargeError(fmt::format("{} would need {} of memory, and {} is available", task,
                                  describe_bytes(bytes), describe_bytes(usable)));
}

}  // namespace selsp
