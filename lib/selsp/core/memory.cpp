#include "selsp/core/memory.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include <memory>
#include <string>

#include "selsp/core/error.hpp"
#include "selsp/core/limits.hpp"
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
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit allowed{}; getrlimit(resource, &allowed) == 0)
      limit = std::min(limit, static_cast<double>(allowed.rlim_cur));
  }
  // Read once, since this is asked before every large array.
  static const double granted =
      std::min(control_group_allowance().bytes, launcher_allowance(environment_number, 1).bytes);
  return std::min(limit, granted);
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
