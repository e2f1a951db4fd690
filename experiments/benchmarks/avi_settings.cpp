// The main paper's value iteration to the letter, with one setting changed at a time, as CSV.

#include <fmt/format.h>

#include <cmath>

#include "harness.hpp"
#include "selsp/core/parallel.hpp"
#include "selsp/plant/design.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp::bench {
namespace {

/// The three-product plants of the study `main-as-published`.
constexpr std::uint64_t first_point = 14641;
constexpr std::size_t points = 100;

/// The defaults are the paper's for three products.
struct Variation {
  const char* name = "";
  double cap_over_base_stock = 1.2;
  double discount_rate = 0.01;
  double step_size = 0.1;
  double step_size_decay = 1e6;
  int bins = 20;
  std::int64_t steps = 100'000'000;
  std::uint64_t seed = 1;
};

/// A plant with what all its trainings share.
struct Case {
  PlantSpec spec;
  std::vector<double> base_stock_levels;
  double preemptive_cycle_cost = 0;
};

double cost_of(const Plant& plant, const Outcome& outcome) {
  return simulate(plant, *outcome.policy->on(plant), {.replications = 16, .orders = 1e5})
      .performance.cost.mean;
}

Case case_at(std::uint64_t point) {
  const Plant plant = design_plant(Design{}, point);
  const MethodOptions options{.effort = Effort::paper};
  return {plant.spec(), found(plant, "base-stock", options).policy->on(plant)->stock_ceilings(),
          cost_of(plant, found(plant, "preemptive-cycle", options))};
}

double trained_cost(const Case& given, const Variation& variation) {
  PlantSpec capped = given.spec;
  for (std::size_t n = 0; n < capped.products.size(); ++n) {
    capped.products[n].max_stock =
        static_cast<int>(std::lround(variation.cap_over_base_stock * given.base_stock_levels[n]));
  }
  const Plant plant(capped);
  return cost_of(plant, found(plant, "avi-pairwise",
                              {.seed = variation.seed,
                               .effort = Effort::paper,
                               .steps = variation.steps,
                               .discount_rate = variation.discount_rate,
                               .step_size = variation.step_size,
                               .step_size_decay = variation.step_size_decay,
                               .bins = variation.bins,
                               .pair_bins = variation.bins,
                               .own_settings = {{"as_published", true}}}));
}

}  // namespace

void avi_settings() {
  const std::vector<Variation> variations{
      {.name = "none"},
      {.name = "another seed", .seed = 2},
      {.name = "caps at the base-stock levels", .cap_over_base_stock = 1},
      {.name = "caps at 1.5 times those", .cap_over_base_stock = 1.5},
      {.name = "half the discount rate", .discount_rate = 0.005},
      {.name = "twice the discount rate", .discount_rate = 0.02},
      {.name = "half the step size", .step_size = 0.05},
      {.name = "1.5 times the step size", .step_size = 0.15},  // Twice the size can diverge.
      {.name = "ten times slower decay", .step_size_decay = 1e7},
      {.name = "10 bins", .bins = 10},
      {.name = "40 bins", .bins = 40},
      {.name = "a tenth of the steps", .steps = 10'000'000}};
  std::vector<Case> cases(points);
  parallel_each(points, [&](std::size_t i) { cases[i] = case_at(first_point + i); });

  fmt::print("change,plant,preemptive_cycle_cost,cost\n");
  for (const Variation& variation : variations) {
    std::vector<double> costs(points);
    parallel_each(points, [&](std::size_t i) { costs[i] = trained_cost(cases[i], variation); });
    for (std::size_t i = 0; i < points; ++i) {
      fmt::print("{},main-3-{},{:.2f},{:.2f}\n", variation.name, first_point + i,
                 cases[i].preemptive_cycle_cost, costs[i]);
    }
  }
}

}  // namespace selsp::bench
