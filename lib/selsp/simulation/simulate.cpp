#include "selsp/simulation/simulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "selsp/core/keep_going.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/line.hpp"

namespace selsp {
namespace {

constexpr int most_replications = 1'000'000;
constexpr int most_filled_replications = 20'000;
constexpr double most_orders = 1e13;
constexpr double orders_per_cycle = 1000;  // what `run_length` takes a cycle to hold at most
constexpr double warm_up_cycles = 4;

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

/// Gathers one policy's replications.
class Sample {
 public:
  explicit Sample(const Plant& plant)
      : plant_(&plant), total_(plant.size()), shortages_(plant.size()), late_lots_(plant.size()) {}

  void add(const Tally& tally) {
    total_ += tally;
    costs_.push_back(cost_rates(*plant_, tally).total());
    for (int n = 0; n < plant_->size(); ++n) {
      shortages_[n].add(tally.products[n].short_units, tally.products[n].demanded);
      late_lots_[n].add(tally.products[n].late_lots, tally.products[n].lots);
    }
  }

  [[nodiscard]] SimulationResult result() const {
    SimulationResult result{.performance = summarise(*plant_, total_), .replication_costs = costs_};
    result.performance.cost = estimate_mean(costs_);
    const double student = student_factor(static_cast<double>(costs_.size()));
    for (int n = 0; n < plant_->size(); ++n) {
      ProductService& service = result.performance.products[n];
      service.fill_rate.half_width = student * shortages_[n].standard_error();
      if (service.cycle_service)
        service.cycle_service->half_width = student * late_lots_[n].standard_error();
    }
    return result;
  }

 private:
  const Plant* plant_;
  Tally total_;
  std::vector<double> costs_;
  std::vector<RatioSample> shortages_;
  std::vector<RatioSample> late_lots_;
};

/// Runs the replications.
class Experiment {
 public:
  Experiment(const Plant& plant, const std::vector<const Policy*>& policies,
             const SimulationOptions& options)
      : plant_(plant),
        policies_(policies),
        options_(options),
        source_(plant),
        length_(options.horizon ? *options.horizon
                                : source_.whole_periods(run_length(plant, options.orders))),
        warm_up_(options.horizon ? 0
                                 : source_.whole_periods(
                                       std::max(0.05 * length_, warm_up_length(plant, length_)))) {}

  /// One tally per policy; none if a stop came first and the replication can be spared.
  std::vector<Tally> replicate(std::size_t replication) {
    const bool needed = replication < 2;
    if (stopped_ && !needed) return {};
    std::vector<Line> lines;
    lines.reserve(policies_.size());
    for (const Policy* policy : policies_) lines.emplace_back(plant_, *policy);

    const StreamKey key = StreamKey(options_.seed, options_.purpose).child(replication);
    const bool warm = run(lines, key.child(0), warm_up_, needed);
    for (Line& line : lines) line.clear_tally();
    if (!(run(lines, key.child(1), length_, needed) && warm) && !needed) return {};
    std::vector<Tally> tallies;
    tallies.reserve(lines.size());
    for (const Line& line : lines) tallies.push_back(line.tally());
    return tallies;
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  /// False if cut short. A needed replication goes on for a moment, to be of some use.
  bool run(std::vector<Line>& lines, const StreamKey& key, double length, bool needed) {
    constexpr std::uint64_t tapes_despite_stop = 16;
    const double step = source_.tape_duration();
    DemandTape tape;
    for (std::uint64_t index = 0; static_cast<double>(index) * step < length; ++index) {
      if (stopped_ && (!needed || index >= tapes_despite_stop)) return false;
      const double duration = std::min(step, length - static_cast<double>(index) * step);
      source_.draw(key.child(index), duration, tape);
      for (Line& line : lines) line.run(tape);
      const double done = (time_done_ += duration) / (warm_up_ + length_) / options_.replications;
      if (!keep_going(options_.progress, "simulating", done)) stopped_ = true;
    }
    return true;
  }

  const Plant& plant_;
  const std::vector<const Policy*>& policies_;
  const SimulationOptions& options_;
  DemandSource source_;
  double length_;
  double warm_up_;
  std::atomic<double> time_done_ = 0;
  std::atomic<bool> stopped_ = false;
};

void check(const Plant& plant, const SimulationOptions& options) {
  if (options.replications < 2 || options.replications > most_replications) {
    throw InputError(fmt::format("replications must be between 2 and {}, to give an interval",
                                 most_replications));
  }
  const double orders =
      options.horizon ? *options.horizon * total_order_rate(plant) : options.orders;
  if (!(orders > 0)) throw InputError("the horizon must be above 0");
  if (plant.periodic() && options.horizon && *options.horizon != std::floor(*options.horizon)) {
    throw InputError("the horizon must be a whole number, since demand comes once per time unit");
  }
  if (orders * options.replications > most_orders) {
    throw TooLargeError(
        fmt::format("the simulation would take {:.2g} customer orders; the limit is {:g}",
                    orders * options.replications, most_orders));
  }
}

}  // namespace

double run_length(const Plant& plant, double orders) {
  const double length = orders / total_order_rate(plant);
  return std::clamp(orders / orders_per_cycle * typical_cycle_time(plant), length, 50 * length);
}

double warm_up_length(const Plant& plant, double length) {
  return std::min(warm_up_cycles * typical_cycle_time(plant), 0.5 * length);
}

std::vector<SimulationResult> simulate(const Plant& plant,
                                       const std::vector<const Policy*>& policies,
                                       const SimulationOptions& given) {
  const SimulationOptions options = completed(plant, given);
  check(plant, options);
  Experiment experiment(plant, policies, options);
  std::vector<Sample> samples(policies.size(), Sample(plant));

  constexpr std::size_t batch_size = 1024;  // bounds the memory for tallies
  const auto replications = static_cast<std::size_t>(options.replications);
  for (std::size_t first = 0; first < replications; first += batch_size) {
    std::vector<std::vector<Tally>> batch(std::min(batch_size, replications - first));
    parallel_each(batch.size(), [&](std::size_t i) { batch[i] = experiment.replicate(first + i); });
    for (const std::vector<Tally>& tallies : batch) {
      for (std::size_t i = 0; i < tallies.size(); ++i) samples[i].add(tallies[i]);
    }
  }
  std::vector<SimulationResult> results;
  for (const Sample& sample : samples) {
    results.push_back(sample.result());
    if (experiment.stopped()) results.back().stop_reason = StopReason::interrupted;
  }
  return results;
}

SimulationResult simulate(const Plant& plant, const Policy& policy,
                          const SimulationOptions& options) {
  return simulate(plant, std::vector{&policy}, options).front();
}

}  // namespace selsp
