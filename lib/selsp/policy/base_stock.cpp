#include "selsp/policy/base_stock.hpp"

#include <algorithm>

#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/policy/run_out.hpp"

namespace selsp::base_stock {
namespace {

class BaseStock final : public CopyablePolicy<BaseStock> {
 public:
  BaseStock(const Plant& plant, const RuleSettings& settings)
      : ranking_(plant),
        reorder_points_(clipped_to_limits(plant, settings.values[reorder_point], -1)),
        levels_(clipped_to_limits(plant, settings.values[order_up_to])) {}

  Order decide(const Situation& situation) override {
    int next = situation.running();
    if (next == no_product || situation.stock[next] >= levels_[next]) {
      next = ranking_.most_urgent(situation, reorder_points_);
    }
    if (next == no_product) return Order::idle(reorder_points_);
    return Order::make_up_to(next, levels_[next]);
  }
  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return levels_; }

 private:
  RunOutRanking ranking_;
  std::vector<double> reorder_points_;
  std::vector<double> levels_;
};

std::unique_ptr<Policy> make_policy(const Plant& plant, const RuleSettings& settings) {
  require_below(rule(), plant, settings, reorder_point, order_up_to);
  return std::make_unique<BaseStock>(plant, settings);
}

}  // namespace

SearchSpace search_space(const Plant& plant, const RuleSettings& start) {
  struct Axes {
    int product;
    StockRange range;
    LevelAxis point;
    LevelAxis level;
  };
  SearchSpace space;
  const StretchAxis all_points(space);
  const StretchAxis all_levels(space);
  std::vector<Axes> products;
  for (const int n : plant.by_name()) {
    const double level = start.values[order_up_to][n];
    const double point = start.values[reorder_point][n];
    const StockRange range(plant, n);
    const double scale = std::max(level, level - point);
    if (range.made(level))
      products.push_back(
          {n, range, {space, point, scale, range.grain}, {space, level, scale, range.grain}});
  }
  space.decode = [=](std::span<const double> x) {
    RuleSettings settings = start;
    const double point_stretch = all_points.at(x);
    const double level_stretch = all_levels.at(x);
    for (const auto& [n, range, point, level] : products) {
      const double top = level.at(x, level_stretch, range.lowest_level, range.limit);
      settings.values[order_up_to][n] = top;
      settings.values[reorder_point][n] =
          point.at(x, point_stretch, range.lowest_point, top - range.grain);
    }
    return settings;
  };
  return space;
}

void drop_product(RuleSettings& settings, int product) {
  settings.values[reorder_point][product] = -1;
  settings.values[order_up_to][product] = 0;
}

const Rule& rule() {
  static const Rule rule{.name = "base-stock",
                         .parameters = {{"reorder_point", -1}, {"order_up_to", 0}},
                         .make_policy = make_policy,
                         .search_space = search_space,
                         .drop_product = drop_product};
  return rule;
}

RuleSettings textbook_settings(const Plant& plant) {
  const double cycle = common_cycle_time(plant);
  RuleSettings settings{.values = {2, std::vector<double>(plant.size())}};
  for (int n = 0; n < plant.size(); ++n) {
    const Product& product = plant[n];
    const double mean = product.demand_mean;
    const double point = std::max(
        0.0, in_grains(plant, n, mean * product.setup_time + safety_stock(product, cycle)));
    // A product that would fill the machine alone has no lot by the equation; half a cycle's does.
    const double spare = plant.lots() ? 1 : 1 - mean * product.unit_time;
    const double lot =
        std::max(plant.grain(n), in_grains(plant, n, mean * (spare > 0 ? spare : 0.5) * cycle));
    const double level = std::min({point + lot, plant.stock_limit(n), Plant::max_quantity});
    settings.values[order_up_to][n] = level;
    settings.values[reorder_point][n] = std::min(point, level - plant.grain(n));
    if (!worth_making(plant, n)) drop_product(settings, n);
  }
  return settings;
}

RuleSettings with_dropped_products(const Plant& plant, RuleSettings settings) {
  const RuleSettings textbook = textbook_settings(plant);
  for (int n = 0; n < plant.size(); ++n) {
    if (StockRange(plant, n).made(settings.values[order_up_to][n])) continue;
    for (const Parameter parameter : {reorder_point, order_up_to})
      settings.values[parameter][n] = textbook.values[parameter][n];
  }
  return settings;
}

}  // namespace selsp::base_stock
