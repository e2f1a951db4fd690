#include "selsp/core/machine.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>

#include <ctime>
#include <fstream>
#include <thread>

#include "selsp/core/matrix_product.hpp"
#include "selsp/core/memory.hpp"
#include "selsp/core/text.hpp"

namespace selsp {

const char* version() { return SELSP_VERSION; }

std::string describe_machine() {
  std::string processor = "unknown processor";
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (!line.starts_with("model name")) continue;
    processor = trimmed(std::string_view(line).substr(line.find(':') + 1));
    break;
  }
  utsname system{};
  uname(&system);
  return fmt::format("{}, {} threads, {}, {:.0f} GB, {} {}, compiler {}", processor,
                     std::thread::hardware_concurrency(), vector_instructions(),
                     memory_limit() / 1e9, system.sysname, system.machine, __VERSION__);
}

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace selsp
