#include "selsp/policy/can_order.hpp"

#include <algorithm>

#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/policy/run_out.hpp"

namespace selsp::can_order {
namespace {

class CanOrder final : public CopyablePolicy<CanOrder> {
 public:
  CanOrder(const Plant& plant, const RuleSettings& settings)
      : ranking_(plant),
        must_points_(clipped_to_limits(plant, settings.values[reorder_point], -1)),
        must_levels_(clipped_to_limits(plant, settings.values[order_up_to])),
        can_points_(clipped_to_limits(plant, settings.values[can_order_point], -1)),
        can_levels_(clipped_to_limits(plant, settings.values[can_order_up_to])) {
    for (int n = 0; n < plant.size(); ++n) {
      can_points_[n] = std::max(can_points_[n], must_points_[n]);
      can_levels_[n] = std::max(can_levels_[n], must_levels_[n]);
    }
  }

  Order decide(const Situation& situation) override {
    const int current = situation.running();
    const double current_stock = current == no_product ? unlimited : situation.stock[current];
    if (current != no_product && current_stock < must_levels_[current]) return must_make(current);
    const int urgent = ranking_.most_urgent(situation, must_points_);
    if (urgent != no_product) return must_make(urgent);
    if (current != no_product && current_stock < can_levels_[current]) return can_make(current);
    const int next = ranking_.most_urgent(situation, can_points_);
    if (next == no_product) return Order::idle(can_points_);
    return situation.stock[next] < must_levels_[next] && !situation.lot_closed ? must_make(next)
                                                                               : can_make(next);
  }
  [[nodiscard]] bool has_memory() const override { return false; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return can_levels_; }

 private:
  [[nodiscard]] Order must_make(int n) const { return Order::make_up_to(n, must_levels_[n]); }
  [[nodiscard]] Order can_make(int n) const {
    return Order::make_up_to(n, can_levels_[n], must_points_);
  }

  RunOutRanking ranking_;
  std::vector<double> must_points_;
  std::vector<double> must_levels_;
  std::vector<double> can_points_;
  std::vector<double> can_levels_;
};

std::unique_ptr<Policy> make_policy(const Plant& plant, const RuleSettings& settings) {
  require_below(rule(), plant, settings, reorder_point, order_up_to);
  require_below(rule(), plant, settings, can_order_point, can_order_up_to);
  return std::make_unique<CanOrder>(plant, settings);
}

SearchSpace search_space(const Plant& plant, const RuleSettings& start) {
  SearchSpace space;
  std::vector<StretchAxis> shared;
  shared.reserve(start.values.size());
  for (std::size_t i = 0; i < start.values.size(); ++i) shared.emplace_back(space);
  std::vector<std::pair<int, std::vector<LevelAxis>>> products;
  for (const int n : plant.by_name()) {
    const double level = start.values[can_order_up_to][n];
    if (!StockRange(plant, n).made(level)) continue;
    const double scale = std::max(level, level - start.values[can_order_point][n]);
    std::vector<LevelAxis> axes;
    axes.reserve(start.values.size());
    for (const auto& values : start.values)
      axes.emplace_back(space, values[n], scale, plant.grain(n));
    products.emplace_back(n, std::move(axes));
  }
  space.decode = [=, &plant](std::span<const double> x) {
    RuleSettings settings = start;
    std::vector<double> stretch(shared.size());
    std::ranges::transform(shared, stretch.begin(),
                           [&](const StretchAxis& axis) { return axis.at(x); });
    for (const auto& product : products) {
      const int n = product.first;
      const auto set = [&](Parameter parameter, double low, double high) {
        return settings.values[parameter][n] =
                   product.second[parameter].at(x, stretch[parameter], low, high);
      };
      const StockRange range(plant, n);
      const double top = set(can_order_up_to, range.lowest_level, range.limit);
      const double level = set(order_up_to, range.lowest_level, top);
      const double can_point = set(can_order_point, range.lowest_point, top - range.grain);
      set(reorder_point, range.never, std::min(level - range.grain, can_point));
    }
    return settings;
  };
  return space;
}

void drop_product(RuleSettings& settings, int product) {
  settings.values[reorder_point][product] = settings.values[can_order_point][product] = -1;
  settings.values[order_up_to][product] = settings.values[can_order_up_to][product] = 0;
}

}  // namespace

const Rule& rule() {
  static const Rule rule{.name = "can-order",
                         .parameters = {{"reorder_point", -1},
                                        {"order_up_to", 0},
                                        {"can_order_point", -1},
                                        {"can_order_up_to", 0}},
                         .make_policy = make_policy,
                         .search_space = search_space,
                         .drop_product = drop_product};
  return rule;
}

RuleSettings from_base_stock(const Plant& /*plant*/, const RuleSettings& base_stock) {
  const auto& points = base_stock.values[base_stock::reorder_point];
  const auto& levels = base_stock.values[base_stock::order_up_to];
  return {.values = {points, levels, points, levels}};
}

RuleSettings with_optional_runs(const Plant& plant, const RuleSettings& base_stock) {
  // Searches end alike from shares of 0.1 to 0.3 of the point, and of 0.65 to 1 of the level.
  constexpr double urgent_share_of_point = 0.3;
  constexpr double urgent_share_of_level = 0.8;
  RuleSettings settings = from_base_stock(plant, base_stock);
  for (int n = 0; n < plant.size(); ++n) {
    double& point = settings.values[reorder_point][n];
    double& level = settings.values[order_up_to][n];
    if (point < 0) continue;
    point = in_grains(plant, n, urgent_share_of_point * point);
    level = std::max(point + plant.grain(n), in_grains(plant, n, urgent_share_of_level * level));
  }
  return settings;
}

}  // namespace selsp::can_order
