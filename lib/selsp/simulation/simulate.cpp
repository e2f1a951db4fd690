#include "selsp/simulation/simulate.hpp"

#include <fmt/format.h>

#include <atomic>
#include <chrono>
#include <cmath>
#include <numeric>

#include "selsp/core/error.hpp"
#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/simulation/run_planner.hpp"

namespace selsp {
namespace {

constexpr int most_replications = 1'000'000;
constexpr int most_filled_replications = 20'000;
constexpr double most_orders_in_all = 1e13;
/// A policy may take this many times the work that lengthening is held to, before it is given up.
constexpr double patience = 10;

/// The options with the plant's horizon, and the number of replications that follows from it.
SimulationOptions completed(const Plant& plant, SimulationOptions options) {
  if (!options.horizon) options.horizon = plant.spec().horizon;
  if (options.horizon && options.fill_horizons && *options.horizon > 0) {
    const double short_runs = options.orders / (*options.horizon * total_order_rate(plant));
    const double filled =
        std::min<double>(options.replications * short_runs, most_filled_replications);
    options.replications = std::max(options.replications, static_cast<int>(filled));
  }
  return options;
}

void check(const Plant& plant, const DemandSource& source, const SimulationOptions& options) {
  if (options.replications < 2 || options.replications > most_replications) {
    throw InputError(fmt::format("replications must be between 2 and {}, to give an interval",
                                 most_replications));
  }
  const double orders = options.horizon ? *options.horizon * source.order_rate() : options.orders;
  if (!(orders > 0)) throw InputError("the horizon must be above 0");
  if (plant.periodic() && options.horizon && *options.horizon != std::floor(*options.horizon)) {
    throw InputError("the horizon must be a whole number, since demand comes once per time unit");
  }
  if (orders * options.replications > most_orders_in_all) {
    throw TooLargeError(
        fmt::format("the simulation would take {:.2g} customer orders; the limit is {:g}",
                    orders * options.replications, most_orders_in_all));
  }
}

/// A sample for each of the plan's policies. After a stop they hold the replications that ended.
std::vector<Sample> take_samples(const ReplicationPlan& plan, const SimulationOptions& options,
                                 StopReason& stop_reason) {
  constexpr std::size_t batch_size = 1024;  // bounds the memory for tallies
  const auto replications = static_cast<std::size_t>(options.replications);
  const double all_tapes = plan.mean_tapes() * options.replications;
  std::atomic<std::int64_t> tapes = 0;
  std::atomic<bool> stopped = false;
  const auto go_on = [&] {
    const double done = std::min(1.0, static_cast<double>(tapes++) / all_tapes);
    if (!stopped && !keep_going(options.progress, "simulating", done)) stopped = true;
    return !stopped;
  };
  std::vector<Sample> samples(plan.policies.size(), Sample(plan.plant));
  for (std::size_t first = 0; first < replications && !stopped; first += batch_size) {
    std::vector<std::vector<Replication>> batch(std::min(batch_size, replications - first));
    parallel_each(batch.size(), [&](std::size_t i) {
      batch[i] = replicate(plan, StreamKey(options.seed, options.purpose).child(first + i), go_on);
    });
    for (const std::vector<Replication>& one_each : batch) {
      for (std::size_t i = 0; i < one_each.size(); ++i) samples[i].add(one_each[i]);
    }
  }
  if (stopped) stop_reason = StopReason::interrupted;
  return samples;
}

SimulationResult without_figures(const Plant& plant, std::string reason) {
  return {.performance = {.cost = {unlimited, unlimited},
                          .products = std::vector<ProductService>(plant.size())},
          .doubt = Doubt{Doubt::Kind::too_slow, std::move(reason)}};
}

SimulationResult result_of(const Plant& plant, const Sample& sample) {
  if (sample.abandoned()) {
    return without_figures(plant,
                           "the policy decides so many times for each customer that simulating it "
                           "would take too long. Count in larger units, or give a short --horizon");
  }
  return sample.count() < 2
             ? without_figures(plant, "the simulation was stopped before two runs ended")
             : sample.result();
}

std::vector<SimulationResult> over_horizon(ReplicationPlan plan, const SimulationOptions& options,
                                           StopReason& stop_reason) {
  plan.tape_duration = plan.source.tape_duration();
  const double tapes = std::ceil(plan.horizon.value_or(0) / plan.tape_duration);
  plan.windows.assign(plan.policies.size(), {.length = static_cast<std::int64_t>(tapes)});
  std::vector<SimulationResult> results;
  for (const Sample& sample : take_samples(plan, options, stop_reason))
    results.push_back(result_of(plan.plant, sample));
  return results;
}

std::vector<SimulationResult> in_the_long_run(ReplicationPlan plan,
                                              const SimulationOptions& options,
                                              StopReason& stop_reason) {
  const std::vector<const Policy*> policies = plan.policies;
  const RunPlanner first(plan.plant, plan.source, options);
  plan.tape_duration = first.tape_duration();
  std::vector<RunPlanner> planners(policies.size(), first);
  std::vector<SimulationResult> results(policies.size());
  std::vector<std::size_t> pending(policies.size());
  std::iota(pending.begin(), pending.end(), 0);
  for (bool retry = false; !pending.empty() && stop_reason == StopReason::finished; retry = true) {
    plan.policies.clear();
    plan.windows.clear();
    for (const std::size_t i : pending) {
      plan.policies.push_back(policies[i]);
      plan.windows.push_back(planners[i].window());
    }
    const std::vector<Sample> samples = take_samples(plan, options, stop_reason);
    // The last results stand, with their doubts, since these would not pair up with the others.
    if (retry && stop_reason != StopReason::finished) break;
    std::vector<std::size_t> longer;
    for (std::size_t k = 0; k < pending.size(); ++k) {
      SimulationResult& result = results[pending[k]] = result_of(plan.plant, samples[k]);
      if (!result.doubt && planners[pending[k]].review(samples[k], result))
        longer.push_back(pending[k]);
    }
    pending = std::move(longer);
  }
  return results;
}

}  // namespace

SimulationOptions SimulationOptions::brief() const {
  constexpr std::chrono::seconds longest_wait{5};
  return {.seed = seed,
          .purpose = purpose,
          .replications = 8,
          .orders = 20'000,
          .most_orders = 4e6,
          .detail = detail,
          .horizon = horizon,
          .progress = for_at_most(longest_wait),
          .is_brief = true};
}

double run_length(const Plant& plant, const DemandSource& source, double orders) {
  constexpr double orders_per_cycle = 1000;
  constexpr double most_cycles = 400;
  const double length = orders / source.order_rate();
  const double cycles = std::min(orders / orders_per_cycle, most_cycles);
  return std::clamp(cycles * typical_cycle_time(plant), length, 50 * length);
}

std::vector<SimulationResult> simulate(const Plant& plant,
                                       const std::vector<const Policy*>& policies,
                                       const SimulationOptions& given) {
  const SimulationOptions options = completed(plant, given);
  const DemandSource source(plant, options.detail);
  check(plant, source, options);
  const double orders = options.horizon ? *options.horizon * source.order_rate() : options.orders;
  const ReplicationPlan plan{.plant = plant,
                             .source = source,
                             .horizon = options.horizon,
                             .policies = policies,
                             .most_work = patience * std::max(options.most_orders, 10 * orders)};
  StopReason stop_reason = StopReason::finished;
  std::vector<SimulationResult> results = options.horizon
                                              ? over_horizon(plan, options, stop_reason)
                                              : in_the_long_run(plan, options, stop_reason);
  const SimulationOptions brief = options.brief();
  const bool too_few = std::ranges::all_of(results, [&](const SimulationResult& result) {
    return std::ssize(result.replication_costs) <
           std::min(options.replications, brief.replications);
  });
  if (stop_reason != StopReason::finished && too_few && !options.is_brief &&
      (!options.horizon || orders <= brief.most_orders))
    results = simulate(plant, policies, brief);
  for (SimulationResult& result : results) result.stop_reason = stop_reason;
  return results;
}

SimulationResult simulate(const Plant& plant, const Policy& policy,
                          const SimulationOptions& options) {
  return simulate(plant, std::vector{&policy}, options).front();
}

}  // namespace selsp
