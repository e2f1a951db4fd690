// The two learners' costs after equal processor time.

#include <fmt/format.h>

#include <ctime>

#include "harness.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp::bench {
namespace {

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Trains on, and returns the processor time that it took.
double train(SharedPolicy& policy, const MethodOptions& options) {
  const double start = processor_seconds();
  policy = policy->resume(options).policy;
  return processor_seconds() - start;
}

}  // namespace

void curves() {
  for (const std::string name : {"three-00", "five-00", "ten-00"}) {
    const Plant plant = bundled_plant(name);
    const auto rule = found(plant, "can-order", {}).policy->on(plant);
    SharedPolicy learned = found(plant, "learned", {.steps = 0}).policy;
    SharedPolicy pairwise =
        found(plant, "avi-pairwise", {.effort = Effort::paper, .steps = 0}).policy;
    const std::int64_t plan = found(plant, "learned", {}).policy->training().value().steps;
    double time = 0;
    for (const int divisor : {16, 8, 4, 2, 1}) {
      const double taken = train(learned, {.steps = plan / divisor});
      const double deadline = processor_seconds() + taken;
      train(pairwise, {.progress = [=](const Progress&) { return processor_seconds() < deadline; },
                       .steps = 1'000'000'000'000});
      const auto results =
          simulate(plant, {rule.get(), learned->on(plant).get(), pairwise->on(plant).get()},
                   {.replications = 16, .orders = 1e5});
      const auto above_rule = [&](int i) {
        const Estimate difference =
            estimate_difference(results[i].replication_costs, results[0].replication_costs);
        const double base = results[0].performance.cost.mean / 100;
        return fmt::format("{:+.1f} ± {:.1f} %", difference.mean / base,
                           difference.half_width / base);
      };
      fmt::print("{} after {:.1f} s, against can-order: learned {}, avi-pairwise {}\n", name,
                 time += taken, above_rule(1), above_rule(2));
    }
  }
}

}  // namespace selsp::bench
