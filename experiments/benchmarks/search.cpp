#include <fmt/format.h>

#include "harness.hpp"
#include "plain_path.hpp"
#include "selsp/learning/training_path.hpp"
#include "selsp/methods/effort.hpp"
#include "selsp/methods/run_methods.hpp"
#include "selsp/plant/design.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/can_order.hpp"
#include "selsp/policy/fixed_cycle.hpp"
#include "selsp/policy/preemptive_cycle.hpp"
#include "selsp/search/tape_pool.hpp"

namespace selsp::bench {
namespace {

/// The baseline's evaluation: demand drawn afresh, and the policy asked at every epoch.
double plain_cost(const Plant& plant, Policy& policy, double duration, std::uint64_t candidate) {
  PlainPath path(plant, std::vector<double>(plant.size()),
                 StreamKey(1, Purpose::tuning).child(candidate));
  double cost = 0;
  while (path.now < duration) cost += path.step(policy.decide({path.setup, path.stock}).product);
  return cost / path.now;
}

/// The same with all else that selsp knows: its sampler, and epochs that cost O(1), not O(N). What
/// is gained over this is due to shared tapes and whole runs alone.
double lean_cost(const Plant& plant, Policy& policy, double duration, std::uint64_t candidate) {
  TrainingPath path(plant, {}, StreamKey(1, Purpose::tuning).child(candidate), 0,
                    {.stock = std::vector<double>(plant.size())});
  double cost = 0;
  double time = 0;
  while (time < duration) {
    const auto epoch =
        path.step(policy.decide({path.setup(), path.stock()}).product, [](int, double) {});
    cost += epoch.cost;
    time += epoch.duration;
  }
  return cost / time;
}

struct Races {
  std::vector<double> seconds;
  std::vector<double> over_plain;
  std::vector<double> over_lean;
};

/// Times one whole search, and the baselines on an even sample of that search's own candidates.
RuleSettings race(const Plant& plant, const Rule& rule, RuleSettings settings, Races& races) {
  constexpr int sample = 40;
  const TuningOptions options = tuning_options(plant, {});
  std::vector<RuleSettings> candidates;
  Rule recording = rule;
  recording.make_policy = [&, made = 0](const Plant& on, const RuleSettings& candidate) mutable {
    if (made++ % (options.evaluations / sample) == 0) candidates.push_back(candidate);
    return rule.make_policy(on, candidate);
  };
  const double time =
      seconds([&] { settings = tune(plant, recording, {settings}, options).settings; });

  const double duration =
      TapePool(plant, {.orders = options.orders}, StreamKey(1, Purpose::tuning)).simulated_time();
  const auto tuned = rule.make_policy(plant, settings);
  const double cost = simulate(plant, *tuned, {.replications = 2}).performance.cost.mean;
  const auto ratio = [&](auto baseline) {
    require_agreement(cost, baseline(plant, *tuned->clone(), 20 * duration, 0), 0.1);
    const double sample_time = seconds([&] {
      for (std::size_t i = 0; i < candidates.size(); ++i)
        baseline(plant, *rule.make_policy(plant, candidates[i]), duration, i);
    });
    return sample_time / static_cast<double>(candidates.size()) * options.evaluations / time;
  };
  races.seconds.push_back(time);
  races.over_plain.push_back(ratio(plain_cost));
  races.over_lean.push_back(ratio(lean_cost));
  fmt::print("  {} {:.2f} s, {:.0f}x", rule.name, time, races.over_plain.back());
  return settings;
}

Plant in_smaller_units(const Plant& plant, double factor) {
  PlantSpec spec = plant.spec();
  for (Product& product : spec.products) {
    // The order rate stays, and the mean order size grows by the factor.
    const double order_size =
        factor * (product.demand_mean + product.demand_variance) / (2 * product.demand_mean);
    product.demand_mean *= factor;
    product.demand_variance = product.demand_mean * (2 * order_size - 1);
    for (double* per_unit : {&product.unit_time, &product.holding_cost, &product.lost_sale_cost})
      *per_unit /= factor;
  }
  return Plant(std::move(spec));
}

double search_seconds(const Plant& plant, const std::string& method, int threads, int repeats = 1) {
  return seconds([&] { found(plant, method, {}); }, repeats, threads);
}

}  // namespace

void search() {
  Races races;
  for (const std::string prefix : {"five", "ten"}) {
    for (const std::string& name : family(prefix, 6)) {
      const Plant plant = bundled_plant(name);
      fmt::print("{}:", name);
      const auto run = [&](const Rule& rule, const RuleSettings& start) {
        return race(plant, rule, start, races);
      };
      run(preemptive_cycle::rule(),
          preemptive_cycle::from_fixed_cycle(
              plant, run(fixed_cycle::rule(), fixed_cycle::common_cycle_settings(plant))));
      run(can_order::rule(),
          can_order::from_base_stock(
              plant, run(base_stock::rule(), base_stock::textbook_settings(plant))));
      fmt::print("\n");
    }
  }
  fmt::print(
      "In geometric mean a search takes {:.2f} s: {:.1f}x the baseline, {:.1f}x the lean one\n",
      geometric_mean(races.seconds), geometric_mean(races.over_plain),
      geometric_mean(races.over_lean));
}

void scaling() {
  const Plant plant = bundled_plant("ten-00");
  const Plant fine = in_smaller_units(plant, 100);
  const auto simulation = [](const Plant& on, double horizon) {
    const auto policy = base_stock::rule().make_policy(on, base_stock::textbook_settings(on));
    return seconds([&] { simulate(on, *policy, {.replications = 2, .horizon = horizon}); }, 3);
  };
  double short_time = 0;
  double long_time = 0;
  const double short_bytes = peak_bytes([&] { short_time = simulation(plant, 1e5); });
  const double long_bytes = peak_bytes([&] { long_time = simulation(plant, 1e6); });
  fmt::print("10 times the horizon: {:.1f} times the time; {:.0f} kB and {:.0f} kB\n",
             long_time / short_time, short_bytes / 1e3, long_bytes / 1e3);
  fmt::print("100 times the units: {:.2f} times the time to simulate, {:.2f} times to search\n",
             simulation(fine, 1e5) / short_time,
             search_seconds(fine, "base-stock", 1) / search_seconds(plant, "base-stock", 1));
  fmt::print("100 products: base-stock is tuned in {:.0f} s on two threads\n",
             search_seconds(design_plant({.products = 100}, 305), "base-stock", 2));
}

void threads() {
  for (const std::string name : {"five-00", "ten-00"}) {
    const Plant plant = bundled_plant(name);
    fmt::print("can-order search on {}: {:.2f}x on two threads\n", name,
               search_seconds(plant, "can-order", 1, 2) / search_seconds(plant, "can-order", 2, 2));
  }
  const Plant plant = bundled_plant("three-00");
  const auto train_both = [&] {
    const MethodCatalogue catalogue;
    run_methods(catalogue, plant, {catalogue.find("AVI1"), catalogue.find("AVI2")},
                {.steps = 30'000'000});
  };
  fmt::print("two trainings side by side: {:.2f}x\n",
             seconds(train_both) / seconds(train_both, 1, 2));
}

}  // namespace selsp::bench
