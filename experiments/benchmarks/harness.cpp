#include "harness.hpp"

#include <fmt/format.h>
#include <tbb/task_arena.h>

#include <chrono>
#include <cmath>
#include <fstream>
#include <stdexcept>

#include "selsp/formats/plant_file.hpp"
#include "selsp/formats/plant_text.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace selsp::bench {
namespace {

/// A field of Linux's process status, in bytes.
double status_bytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  double kilobytes = NAN;
  for (std::string word; status >> word;) {
    if (word == field) status >> kilobytes;
  }
  return 1024 * kilobytes;
}

}  // namespace

Plant bundled_plant(const std::string& name) {
  return load_plant(fmt::format("{}/{}.toml", SELSP_PLANTS, name));
}

std::vector<std::string> family(const std::string& prefix, int count) {
  std::vector<std::string> names(count);
  for (int i = 0; i < count; ++i) names[i] = fmt::format("{}-{:02}", prefix, i);
  return names;
}

double seconds(const std::function<void()>& work, int repeats, int threads) {
  double least = INFINITY;
  tbb::task_arena(threads).execute([&] {
    for (int i = 0; i < repeats; ++i) {
      const auto start = std::chrono::steady_clock::now();
      work();
      least = std::min(
          least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
  });
  return least;
}

double peak_bytes(const std::function<void()>& work) {
#ifdef __GLIBC__
  malloc_trim(0);  // or memory freed earlier would be reused uncounted
#endif
  std::ofstream("/proc/self/clear_refs") << "5";  // resets the peak
  const double before = status_bytes("VmRSS:");
  work();
  return status_bytes("VmHWM:") - before;
}

double geometric_mean(const std::vector<double>& values) {
  double logs = 0;
  for (const double value : values) logs += std::log(value);
  return std::exp(logs / static_cast<double>(values.size()));
}

void require_agreement(double product, double baseline, double allowed_share) {
  if (std::abs(product / baseline - 1) <= allowed_share) return;
  throw std::runtime_error(
      fmt::format("the product gives {} and its baseline {}", product, baseline));
}

}  // namespace selsp::bench
