#include "selsp/policy/lot_rules.hpp"

#include "selsp/policy/base_stock.hpp"
#include "selsp/policy/production_cycle.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/policy/run_out.hpp"

namespace selsp::lot_rules {
namespace {

using base_stock::order_up_to;
using base_stock::reorder_point;

class LotRule final : public CopyablePolicy<LotRule> {
 public:
  LotRule(const Plant& plant, const RuleSettings& settings, bool in_sequence)
      : in_sequence_(in_sequence),
        cycle_(in_sequence
                   ? sequence_or_tour(plant, settings.sequence, settings.values[order_up_to])
                   : std::vector<int>()),
        ranking_(RunOutRanking::by_cover(plant)),
        points_(clipped_to_limits(plant, settings.values[reorder_point], -1)),
        levels_(clipped_to_limits(plant, settings.values[order_up_to])) {}

  Order decide(const Situation& situation) override {
    cycle_.resume_at(situation.setup);
    const int next =
        in_sequence_ ? cycle_.advance_to([&](int n) { return situation.stock[n] <= points_[n]; })
                     : ranking_.most_urgent(situation, points_);
    return next == no_product ? Order::idle(points_)
                              : Order::make(next, levels_[next] - situation.stock[next]);
  }
  /// What is left of a lot is not in the stocks.
  [[nodiscard]] bool has_memory() const override { return true; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return levels_; }

 private:
  bool in_sequence_;
  ProductionCycle cycle_;
  RunOutRanking ranking_;
  std::vector<double> points_;
  std::vector<double> levels_;
};

Rule make_rule(const char* name, bool in_sequence) {
  Rule rule = base_stock::rule();
  rule.name = name;
  rule.has_sequence = in_sequence;
  rule.drop_product = [](RuleSettings& settings, int product) {
    base_stock::drop_product(settings, product);
    std::erase(settings.sequence, product);
  };
  rule.make_policy = [in_sequence](const Plant& plant, const RuleSettings& settings) {
    require_below(base_stock::rule(), plant, settings, reorder_point, order_up_to);

    return std::make_unique<LotRule>(plant, settings, in_sequence);
  };
  return rule;
}

}  // namespace

const Rule& first_in_sequence() {
  static const Rule rule = make_rule("first-in-sequence", true);
  return rule;
}

const Rule& lowest_cover() {
  static const Rule rule = make_rule("lowest-cover", false);
  return rule;
}

RuleSettings from_base_stock(const Plant& plant, const Rule& rule, RuleSettings base_stock) {
  if (rule.has_sequence)
    base_stock.sequence = sequence_or_tour(plant, {}, base_stock.values[order_up_to]);
  return base_stock;
}

SearchSpace shared_search_space(const Plant& plant, const RuleSettings& start) {
  std::vector<int> made;
  double point = 0;
  double level = 0;
  for (int n = 0; n < plant.size(); ++n) {
    if (!StockRange(plant, n).made(start.values[order_up_to][n])) continue;
    made.push_back(n);
    point += (start.values[reorder_point][n] - point) / static_cast<double>(made.size());
    level += (start.values[order_up_to][n] - level) / static_cast<double>(made.size());
  }
  const StockRange range(plant, made.empty() ? 0 : made.front());
  SearchSpace space;
  const LevelAxis points(space, point, 2 * level, range.grain);
  const LevelAxis levels(space, level, 2 * level, range.grain);
  space.decode = [=](std::span<const double> x) {
    RuleSettings settings = start;
    const double top = levels.at(x, 1, range.lowest_level, unlimited);
    for (const int n : made) {
      settings.values[order_up_to][n] = top;
      settings.values[reorder_point][n] = points.at(x, 1, range.lowest_point, top - range.grain);
    }
    return settings;
  };
  return space;
}

}  // namespace selsp::lot_rules
