#include "selsp/policy/fixed_cycle.hpp"

#include <algorithm>

#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/production_cycle.hpp"
#include "selsp/policy/rule_parts.hpp"

namespace selsp::fixed_cycle {
namespace {

class FixedCycle final : public CopyablePolicy<FixedCycle> {
 public:
  FixedCycle(const Plant& plant, const RuleSettings& settings)
      : cycle_(sequence_or_tour(plant, settings.sequence, settings.values[order_up_to])),
        levels_(clipped_to_limits(plant, settings.values[order_up_to])),
        wake_levels_(levels_) {
    for (double& level : wake_levels_) level = std::nextafter(level, -unlimited);
  }

  Order decide(const Situation& situation) override {
    const auto below_level = [&](int n) { return situation.stock[n] < levels_[n]; };
    int next = situation.running();
    cycle_.resume_at(situation.setup);
    if (next == no_product || !below_level(next)) next = cycle_.advance_to(below_level);
    return next == no_product ? Order::idle(wake_levels_) : Order::make_up_to(next, levels_[next]);
  }
  [[nodiscard]] bool has_memory() const override { return true; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return levels_; }

 private:
  ProductionCycle cycle_;
  std::vector<double> levels_;
  std::vector<double> wake_levels_;
};

std::unique_ptr<Policy> make_policy(const Plant& plant, const RuleSettings& settings) {
  return std::make_unique<FixedCycle>(plant, settings);
}

SearchSpace search_space(const Plant& plant, const RuleSettings& start) {
  SearchSpace space;
  const StretchAxis all_levels(space);
  const FrequencyAxes frequencies(space, plant, start.sequence);
  std::vector<std::pair<int, LevelAxis>> products;
  for (const int n : plant.by_name()) {
    const double level = start.values[order_up_to][n];
    if (StockRange(plant, n).made(level))
      products.emplace_back(n, LevelAxis(space, level, level, plant.grain(n)));
  }
  space.decode = [=, &plant](std::span<const double> x) {
    FrequencyAxes::Cycle cycle = frequencies.at(x);
    RuleSettings settings{.values = start.values, .sequence = std::move(cycle.sequence)};
    const double stretch = all_levels.at(x);
    for (const auto& [n, level] : products) {
      settings.values[order_up_to][n] = level.at(
          x, stretch * cycle.stretch[n], StockRange(plant, n).lowest_level, plant.stock_limit(n));
    }
    return settings;
  };
  return space;
}

void drop_product(RuleSettings& settings, int product) {
  settings.values[order_up_to][product] = 0;
  std::erase(settings.sequence, product);
}

}  // namespace

const Rule& rule() {
  static const Rule rule{.name = "fixed-cycle",
                         .parameters = {{"order_up_to", 0}},
                         .has_sequence = true,
                         .make_policy = make_policy,
                         .search_space = search_space,
                         .drop_product = drop_product};
  return rule;
}

RuleSettings from_base_stock(const Plant& plant, const RuleSettings& base_stock) {
  const std::vector<double>& levels = base_stock.values[base_stock::order_up_to];
  return {.values = {levels}, .sequence = sequence_or_tour(plant, {}, levels)};
}

RuleSettings common_cycle_settings(const Plant& plant) {
  const double cycle = common_cycle_time(plant);
  RuleSettings settings{.values = {std::vector<double>(plant.size())}};
  settings.sequence = production_order(plant);
  for (const int n : settings.sequence) {
    const double level =
        in_grains(plant, n, plant[n].demand_mean * cycle + safety_stock(plant[n], cycle));
    settings.values[order_up_to][n] =
        std::min({std::max(level, plant.grain(n)), plant.stock_limit(n), Plant::max_quantity});
  }
  return settings;
}

}  // namespace selsp::fixed_cycle
