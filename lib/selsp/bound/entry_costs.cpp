#include "selsp/bound/entry_costs.hpp"

#include <algorithm>

#include "selsp/bound/lone_product.hpp"
#include "selsp/cyclic/common_cycle.hpp"

namespace selsp {
namespace {

struct Entries {
  std::vector<double> costs;
  std::vector<int> predecessors;
};

/// `fees` are by product.
Entries cheapest_entries(const Plant& plant, const std::vector<double>& fees, double time_price) {
  Entries entries{std::vector(plant.size(), unlimited), std::vector(plant.size(), no_product)};
  for (int n = 0; n < plant.size(); ++n) {
    for (const int from : predecessors_of(plant, n)) {
      const double fee = from == no_product ? 0 : fees[from];
      const double cost =
          plant.setup_cost(from, n) + time_price * plant.setup_time(from, n) + fee - fees[n];
      if (cost >= entries.costs[n]) continue;
      entries.costs[n] = cost;
      entries.predecessors[n] = from;
    }
  }
  return entries;
}

/// Of a product's economic lots: their cost over the root of the setup cost.
double economic_factor(const Plant& plant, int n) {
  const Product& product = plant[n];
  const double spare =
      plant.lots() ? 1 : std::max(0.05, 1 - product.demand_mean * product.unit_time);
  return worth_making(plant, n) ? std::sqrt(2 * product.holding_cost * product.demand_mean * spare)
                                : 0;
}

}  // namespace

// Subgradient ascent on the cost of economic lots, which stands in for the relaxations'.
std::vector<double> entry_costs(const Plant& plant, const std::vector<int>& singles,
                                double time_price) {
  std::vector<double> fees(plant.size());
  std::vector<double> plain = cheapest_entries(plant, fees, time_price).costs;
  if (plant.spec().changeover_cost.empty() &&
      (plant.spec().changeover_time.empty() || time_price == 0))
    return plain;

  const int rounds = std::clamp(10'000'000 / (plant.size() * plant.size()), 10, 1000);
  double usual_cost = 0;
  for (const int n : singles)
    usual_cost += (plain[n] + plant[n].setup_cost + time_price * plant[n].setup_time) /
                  (2.0 * static_cast<double>(singles.size()));
  std::vector<double> best = plain;
  double best_total = -1;
  for (int round = 0; round < rounds && usual_cost > 0; ++round) {
    const auto [costs, predecessors] = cheapest_entries(plant, fees, time_price);
    double total = 0;
    std::vector<double> runs(plant.size());
    std::vector<double> successors(plant.size());
    for (const int n : singles) {
      total += costs[n] < 0 ? -unlimited : economic_factor(plant, n) * std::sqrt(costs[n]);
      runs[n] = economic_factor(plant, n) / std::sqrt(std::max(costs[n], 1e-4 * usual_cost));
      if (predecessors[n] != no_product) successors[predecessors[n]] += runs[n];
    }
    if (total > best_total) {
      best_total = total;
      best = costs;
    }
    const double step = 0.1 * usual_cost * std::pow(0.01, 1.0 * round / rounds);
    for (const int n : singles) {
      // The setup that a horizon starts with has a successor, and no run to be paid for.
      if (runs[n] == 0 || (plant.spec().horizon && n == plant.spec().initial_setup)) continue;
      fees[n] = std::max(0.0, fees[n] + step * std::min(3.0, successors[n] / runs[n] - 1));
    }
  }
  return best;
}

}  // namespace selsp
