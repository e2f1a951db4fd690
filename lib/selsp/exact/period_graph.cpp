#include "selsp/exact/period_graph.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/periods.hpp"

namespace selsp {
namespace {

/// A step that the machine could take, before it is known whether there is time for it.
struct PeriodStep {
  PeriodGraph::Edge edge;
  double time = 0;
  double time_needed = 0;
};

std::vector<PeriodStep> steps_from(const Plant& plant, int setup) {
  std::vector<PeriodStep> steps;
  for (const int n : plant.by_name()) {
    const double setup_time = n == setup ? 0 : plant.setup_time(setup, n);
    const bool makes_unit = setup_time == 0;
    if (makes_unit && plant.stock_limit(n) == 0) continue;
    const bool needs_room = makes_unit || !plant.spec().idle_keeps_setup;
    steps.push_back({{.product = n,
                      .makes_unit = makes_unit,
                      .cost = n == setup ? 0 : plant.setup_cost(setup, n)},
                     makes_unit ? plant[n].unit_time : setup_time,
                     setup_time + (needs_room ? plant[n].unit_time : 0)});
  }
  return steps;
}

}  // namespace

PeriodGraph::PeriodGraph(const Plant& plant, const StockLimits& limits, double most_nodes) {
  // Each product is made once, and one more may be set up for the next period. With changeovers,
  // the way to each may lead through all the others.
  const bool changeovers =
      !plant.spec().changeover_time.empty() || !plant.spec().changeover_cost.empty();
  const int most_setups =
      plant.size() == 1 ? 1 : (plant.size() + 1) * (changeovers ? plant.size() : 1);
  double most_units = 0;
  double making_time = 0;
  double longest_setup = 0;
  for (int n = 0; n < plant.size(); ++n) {
    most_units += limits.levels(n) - 1;
    making_time += limits.levels(n) * plant[n].unit_time;
    for (int from = no_product; from < plant.size(); ++from)
      longest_setup = std::max(longest_setup, from == n ? 0 : plant.setup_time(from, n));
  }
  ample_ = making_time + most_setups * longest_setup <= 1;
  ample_ ? connect_without_time(plant)
         : connect_in_time(plant, most_units, most_setups, most_nodes);
}

void PeriodGraph::connect_without_time(const Plant& plant) {
  for (int setup = no_product; setup < plant.size(); ++setup) {
    Node& node = nodes_.emplace_back(Node{.setup = setup});
    for (PeriodStep& step : steps_from(plant, setup)) {
      step.edge.to = step.edge.product + 1;
      node.edges.push_back(step.edge);
    }
  }
}

void PeriodGraph::connect_in_time(const Plant& plant, double most_units, int most_setups,
                                  double most_nodes) {
  // Sums of the same times in another order must meet, so time is counted in whole ticks.
  constexpr double ticks_per_period = 0x1p50;
  constexpr std::int64_t same_time = 1 << 14;
  struct Key {
    std::int64_t ticks = 0;
    int setup = no_product;
    int timed_setups = 0;

    bool operator<(const Key& other) const {
      return std::tie(ticks, setup, timed_setups) <
             std::tie(other.ticks, other.setup, other.timed_setups);
    }
  };
  struct Found {
    int fewest_units = 0;
    int index = 0;
    std::vector<std::pair<Edge, Key>> edges;
  };
  std::map<Key, Found> found;
  for (int setup = no_product; setup < (plant.spec().idle_keeps_setup ? plant.size() : 0); ++setup)
    found[{.setup = setup}];

  int count = 0;
  for (auto& [key, from] : found) {  // which takes in those added on the way, as they come later
    from.index = count++;
    for (const auto& [edge, time, time_needed] : steps_from(plant, key.setup)) {
      Key next{key.ticks + std::max<std::int64_t>(
                               2 * same_time, std::llround(std::min(2.0, time) * ticks_per_period)),
               edge.product, key.timed_setups + (edge.makes_unit ? 0 : 1)};
      const int units = from.fewest_units + (edge.makes_unit ? 1 : 0);
      if (!fits_in_period(static_cast<double>(key.ticks) / ticks_per_period + time_needed) ||
          next.timed_setups > most_setups || units > most_units)
        continue;
      const auto near = found.lower_bound({next.ticks - same_time});
      if (near != found.end() && near->first.ticks <= next.ticks + same_time)
        next.ticks = near->first.ticks;
      Found& reached = found.try_emplace(next, Found{units}).first->second;
      reached.fewest_units = std::min(reached.fewest_units, units);
      from.edges.emplace_back(edge, next);
    }
    if (static_cast<double>(found.size()) > most_nodes) {
      throw TooLargeError(
          fmt::format("the exact model would take too long, as its states have over {} ways each "
                      "to spend a period's time",
                      describe_count(std::floor(most_nodes))));
    }
  }

  nodes_.resize(found.size(), {.first_user = count});
  for (const auto& [key, from] : found) {
    Node& node = nodes_[from.index];
    node.used = static_cast<double>(key.ticks) / ticks_per_period;
    node.setup = key.setup;
    for (const auto& [edge, next] : from.edges) {
      node.edges.push_back(edge);
      const int to = node.edges.back().to = found.at(next).index;
      nodes_[to].first_user = std::min(nodes_[to].first_user, from.index);
    }
  }
}

int PeriodGraph::most_in_use() const {
  int most = static_cast<int>(std::ranges::count(nodes_, 0, &Node::used));
  const int starts = most;
  for (int index = starts; index < std::ssize(nodes_); ++index)
    most = std::max(most, index - nodes_[index].first_user + 2 * starts + 1);
  return most;
}

}  // namespace selsp
