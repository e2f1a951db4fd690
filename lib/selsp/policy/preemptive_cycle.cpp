#include "selsp/policy/preemptive_cycle.hpp"

#include <algorithm>

#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/fixed_cycle.hpp"
#include "selsp/policy/production_cycle.hpp"
#include "selsp/policy/rule_parts.hpp"

namespace selsp::preemptive_cycle {
namespace {

class PreemptiveCycle final : public CopyablePolicy<PreemptiveCycle> {
 public:
  PreemptiveCycle(const Plant& plant, const RuleSettings& settings)
      : cycle_(sequence_or_tour(plant, settings.sequence, settings.values[order_up_to])),
        preemption_points_(clipped_to_limits(plant, settings.values[preemption_point], -1)),
        can_points_(clipped_to_limits(plant, settings.values[can_order_point], -1)),
        levels_(clipped_to_limits(plant, settings.values[order_up_to])) {}

  Order decide(const Situation& situation) override {
    const std::span<const double> stock = situation.stock;
    const auto below_level = [&](int n) { return stock[n] < levels_[n]; };
    int next = situation.running();
    cycle_.resume_at(situation.setup);
    if (next == no_product || !below_level(next)) {
      if (!any_at_or_below(stock, can_points_)) return Order::idle(can_points_);
      next = any_at_or_below(stock, preemption_points_)
                 ? cycle_.pull_forward([&](int n) { return stock[n] <= preemption_points_[n]; })
                 : cycle_.advance_to(below_level);
    }
    return Order::make_up_to(next, levels_[next]);
  }
  [[nodiscard]] bool has_memory() const override { return true; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return levels_; }

 private:
  /// Looks at every product, since an early exit would cost a mispredicted branch.
  static bool any_at_or_below(std::span<const double> stock, const std::vector<double>& points) {
    double least = unlimited;
    for (std::size_t n = 0; n < points.size(); ++n) least = std::min(least, stock[n] - points[n]);
    return least <= 0;
  }

  ProductionCycle cycle_;
  std::vector<double> preemption_points_;
  std::vector<double> can_points_;
  std::vector<double> levels_;
};

std::unique_ptr<Policy> make_policy(const Plant& plant, const RuleSettings& settings) {
  require_below(rule(), plant, settings, preemption_point, order_up_to);
  require_below(rule(), plant, settings, can_order_point, order_up_to);
  return std::make_unique<PreemptiveCycle>(plant, settings);
}

SearchSpace search_space(const Plant& plant, const RuleSettings& start) {
  struct Axes {
    int product;
    StockRange range;
    LevelAxis preemption;
    LevelAxis can_order;
    LevelAxis level;
  };
  SearchSpace space;
  const StretchAxis all_levels(space);
  const StretchAxis all_can_points(space);
  const StretchAxis all_preemption_points(space);
  const FrequencyAxes frequencies(space, plant, start.sequence);
  std::vector<Axes> products;
  for (const int n : plant.by_name()) {
    const double level = start.values[order_up_to][n];
    const StockRange range(plant, n);
    if (!range.made(level)) continue;
    // Under backorders "never" is far away, so the search starts from where preempting begins to
    // tell.
    const double preemption = std::max(start.values[preemption_point][n], -range.grain - level);
    products.push_back({n,
                        range,
                        {space, preemption, level, range.grain},
                        {space, start.values[can_order_point][n], level, range.grain},
                        {space, level, level, range.grain}});
  }
  space.decode = [=](std::span<const double> x) {
    FrequencyAxes::Cycle cycle = frequencies.at(x);
    RuleSettings settings{.values = start.values, .sequence = std::move(cycle.sequence)};
    const double level_stretch = all_levels.at(x);
    const double can_stretch = all_can_points.at(x);
    const double preemption_stretch = all_preemption_points.at(x);
    for (const auto& [n, range, preemption, can_order, level] : products) {
      const double top =
          level.at(x, level_stretch * cycle.stretch[n], range.lowest_level, range.limit);
      const double point =
          can_order.at(x, can_stretch * cycle.stretch[n], range.lowest_point, top - range.grain);
      settings.values[order_up_to][n] = top;
      settings.values[can_order_point][n] = point;
      settings.values[preemption_point][n] =
          preemption.at(x, preemption_stretch, range.never, point);
    }
    return settings;
  };
  return space;
}

void drop_product(RuleSettings& settings, int product) {
  settings.values[preemption_point][product] = settings.values[can_order_point][product] = -1;
  settings.values[order_up_to][product] = 0;
  std::erase(settings.sequence, product);
}

}  // namespace

const Rule& rule() {
  static const Rule rule{
      .name = "preemptive-cycle",
      .parameters = {{"preemption_point", -1}, {"can_order_point", -1}, {"order_up_to", 0}},
      .has_sequence = true,
      .make_policy = make_policy,
      .search_space = search_space,
      .drop_product = drop_product};
  return rule;
}

RuleSettings from_fixed_cycle(const Plant& plant, const RuleSettings& fixed_cycle) {
  const auto& levels = fixed_cycle.values[fixed_cycle::order_up_to];
  std::vector<double> can_points = levels;
  std::vector<double> never;
  for (int n = 0; n < plant.size(); ++n) {
    can_points[n] -= plant.grain(n);
    never.push_back(StockRange(plant, n).never);
  }
  return {.values = {never, can_points, levels}, .sequence = fixed_cycle.sequence};
}

RuleSettings from_base_stock(const Plant& plant, const RuleSettings& base_stock, bool preempting) {
  RuleSettings settings = from_fixed_cycle(plant, fixed_cycle::from_base_stock(plant, base_stock));
  const std::vector<double>& points = base_stock.values[base_stock::reorder_point];
  settings.values[can_order_point] = points;
  for (int n = 0; n < plant.size() && preempting; ++n)
    settings.values[preemption_point][n] = std::max(points[n], StockRange(plant, n).never);
  return settings;
}

}  // namespace selsp::preemptive_cycle
