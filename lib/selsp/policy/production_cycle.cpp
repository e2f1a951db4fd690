#include "selsp/policy/production_cycle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/cyclic/sequence.hpp"
#include "selsp/policy/rule_parts.hpp"

namespace selsp {
namespace {

constexpr double frequency_step = 0.4;
constexpr double least_frequency_step = 0.15;
constexpr int highest_frequency = 16;
/// Cycle stock grows with the interval between runs, and safety stock with its root.
constexpr double level_elasticity = 0.7;

}  // namespace

std::vector<int> sequence_or_tour(const Plant& plant, const std::vector<int>& sequence,
                                  std::span<const double> levels) {
  std::vector<bool> listed(plant.size());
  for (const int product : sequence) listed[product] = true;
  std::vector<int> missing;
  for (int n = 0; n < plant.size(); ++n) {
    if (!listed[n] && StockRange(plant, n).made(levels[n])) missing.push_back(n);
  }
  if (missing.empty()) return sequence;
  if (sequence.empty()) return production_order(plant, missing);
  throw InputError(
      fmt::format("product '{}' is not in the sequence; add it or, if its sales can be lost, set "
                  "its order_up_to to 0",
                  plant[missing.front()].name));
}

FrequencyAxes::FrequencyAxes(SearchSpace& space, const Plant& plant, const std::vector<int>& start)
    : plant_(&plant),
      start_(start),
      start_intervals_(intervals(start)),
      first_axis_(space.least_steps.size()) {
  for (const int product : start) {
    if (std::ranges::find(members_, product) != members_.end()) continue;
    members_.push_back(product);
    frequencies_.push_back(static_cast<int>(std::ranges::count(start, product)));
    space.add_axis(least_frequency_step / frequency_step);
  }
}

FrequencyAxes::Cycle FrequencyAxes::at(std::span<const double> point) const {
  // With many products, a step that changed most frequencies at once would drown the levels.
  const double step = members_.size() > 20 ? frequency_step / 2 : frequency_step;
  std::vector<int> frequencies = frequencies_;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    const double frequency = std::floor(frequencies[i] + step * point[first_axis_ + i] + 0.5);
    frequencies[i] = static_cast<int>(std::clamp<double>(frequency, 1, highest_frequency));
  }
  if (frequencies == frequencies_) return {start_, std::vector<double>(plant_->size(), 1)};

  Cycle cycle{.sequence = evenly_spaced_sequence(std::move(frequencies))};
  for (int& item : cycle.sequence) item = members_[item];
  cycle.stretch = intervals(cycle.sequence);
  for (const int n : members_) {
    cycle.stretch[n] = std::pow(cycle.stretch[n] / start_intervals_[n], level_elasticity);
  }
  return cycle;
}

/// Proportional to the mean time between each product's runs, which setups set when no time is
/// idle.
std::vector<double> FrequencyAxes::intervals(const std::vector<int>& sequence) const {
  std::vector<double> runs(plant_->size());
  double length = 0;
  int previous = sequence.empty() ? no_product : sequence.back();
  for (const int n : sequence) {
    runs[n] += 1;
    length += plant_->setup_time(previous == n ? no_product : previous, n) + (*plant_)[n].unit_time;
    previous = n;
  }
  for (double& interval : runs) interval = interval > 0 ? length / interval : 1;
  return runs;
}

}  // namespace selsp
