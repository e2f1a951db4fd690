// selsp_audit COUNT [FIRST]  audits so many plants, and exits with 1 if it finds a fault.
// selsp_audit show SEED      prints one of them as a plant file.

#include <fmt/format.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <mutex>

#include "checks.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/formats/plant_text.hpp"
#include "wide_plants.hpp"

namespace {

using namespace selsp;
using namespace selsp::audit;

constexpr double seconds_per_call = 5;
/// Of intervals that claim 95 %. Skewed costs and 16 replications leave them a little short.
constexpr double least_coverage = 0.92;

void check_coverage(AuditResult& total) {
  for (const std::string check : {"simulation = exact", "simulation = 20 times as long"}) {
    const double made = total.counts[check];
    const double covered = total.counts[check + ", within the 95 % interval"];
    if (covered < least_coverage * made - 3 * std::sqrt(0.05 * made))
      total.faults.push_back(
          fmt::format("{}: only {} of {} intervals cover", check, covered, made));
  }
}

int run_audit(std::uint64_t count, std::uint64_t first) {
  AuditResult total;
  std::mutex mutex;
  std::atomic<std::uint64_t> next = first;
  // One plant a thread, so that a call's time is its own.
  parallel_each(tbb::this_task_arena::max_concurrency(), [&](std::size_t /*worker*/) {
    for (std::uint64_t seed = next++; seed < first + count; seed = next++) {
      fmt::print(stderr, "plant {}\r", seed);  // names the culprit of a crash or a hang
      const AuditResult result = tbb::task_arena(1).execute(
          [&] { return audit_plant(seed, {.seconds_per_call = seconds_per_call}); });
      const std::lock_guard lock(mutex);
      for (const std::string& fault : result.faults) fmt::print("{}\n", fault);
      std::fflush(stdout);
      total += result;
    }
  });
  check_coverage(total);
  for (const auto& [name, times] : total.counts) fmt::print("{:8}  {}\n", times, name);
  fmt::print("\nThe bound's share of the cost: plants, lowest tenth, median\n");
  for (auto& [name, shares] : total.bound_shares) {
    std::ranges::sort(shares);
    fmt::print("{:8}  {:.2f}  {:.2f}  {}\n", shares.size(), shares[shares.size() / 10],
               shares[shares.size() / 2], name);
  }
  fmt::print("{} faults in {} plants\n", total.faults.size(), count);
  return total.faults.empty() ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.at(0) != "show")
    return run_audit(std::stoull(words[0]), words.size() > 1 ? std::stoull(words[1]) : 0);
  std::fputs(plant_to_toml(wide_plant(std::stoull(words.at(1)))).c_str(), stdout);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\nusage: selsp_audit COUNT [FIRST], or selsp_audit show SEED\n",
               error.what());
  return 2;
}
