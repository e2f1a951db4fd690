#include "selsp/policy/adaptive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/policy/preemptive_cycle.hpp"
#include "selsp/policy/production_cycle.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/policy/run_out.hpp"

namespace selsp::adaptive {
namespace {

/// Of `stock_step`, up to a product's ceiling.
constexpr double most_steps = 10'000;

/// What a product's stock tells the others.
struct Strain {
  double pressure = 0;
  double deficit = 0;
};

/// One product's settings, ready for use.
struct Levels {
  double reorder_point = 0;
  double order_up_to = 0;
  double point = 0;
  double level = 0;
  double ceiling = 0;
  Strain level_cut;
  Strain point_lift;
  double urgent_lot_cut = 0;
  double grain = 1;
  double step = 1;
  double steps_per_unit = 1;
  int first_step = 0;  ///< Below 0 under backorders.
  int last_step = 0;
  int zero_strain = 0;  ///< The place of its step 0 in the table of all products' strains.

  [[nodiscard]] double level_under(const Strain& others) const {
    const double moved =
        level - level_cut.pressure * others.pressure - level_cut.deficit * others.deficit;
    return std::min(std::max(moved, order_up_to), ceiling);
  }
  [[nodiscard]] double point_under(const Strain& others) const {
    const double moved =
        point + point_lift.pressure * others.pressure + point_lift.deficit * others.deficit;
    return std::max(std::min(moved, level_under(others) - grain), reorder_point);
  }
};

class Adaptive final : public CopyablePolicy<Adaptive> {
 public:
  Adaptive(const Plant& plant, const RuleSettings& settings)
      : ranking_(plant, settings.values[cover_per_unit], settings.values[head_start]),
        cycle_(settings.sequence.empty()
                   ? std::vector<int>()
                   : sequence_or_tour(plant, settings.sequence, settings.values[stock_ceiling])),
        cyclic_(!settings.sequence.empty()),
        own_(plant.size()),
        points_(plant.size()),
        wake_levels_(plant.size()) {
    for (int n = 0; n < plant.size(); ++n) add_product(settings, n, StockRange(plant, n));
  }

  Order decide(const Situation& situation) override {
    const std::span<const double> stock = situation.stock;
    const int current = situation.running();
    if (cyclic_) cycle_.resume_at(situation.setup);
    if (current != no_product && stock[current] < levels_[current].order_up_to)
      return make(current, stock);
    read_stocks(stock);
    const bool interrupted = !cyclic_ && urgent_;
    if (current != no_product && !interrupted && stock[current] < level(current))
      return make(current, stock);

    bool due = false;
    for (int n = 0; n < std::ssize(levels_); ++n) {
      points_[n] = levels_[n].point_under(others(n));
      due |= stock[n] <= points_[n];
      wake_levels_[n] = std::max(wake_levels_[n], points_[n]);
    }
    if (!due) return Order::idle(wake_levels_);
    const int next = choose(situation);
    if (situation.lot_closed) return Order::make_up_to(next, lot_level(next, stock[next]));
    // Its stock may no longer ask for a run once the setup is done, so the rule is asked again.
    return stock[next] < levels_[next].order_up_to ? make(next, stock) : Order::set_up(next);
  }

  [[nodiscard]] bool has_memory() const override { return cyclic_; }

  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    std::vector<double> ceilings;
    ceilings.reserve(levels_.size());
    for (const Levels& levels : levels_) ceilings.push_back(levels.ceiling);
    return ceilings;
  }

 private:
  void add_product(const RuleSettings& settings, int n, const StockRange& range) {
    const auto value = [&](Parameter parameter) { return settings.values[parameter][n]; };
    const double ceiling = std::min(value(stock_ceiling), range.limit);
    const double step = value(stock_step);
    const int steps_below =
        range.backorders
            ? static_cast<int>(std::min(most_steps, std::ceil(value(deficit_range) / step)))
            : 0;
    const Levels& levels = levels_.emplace_back(
        Levels{.reorder_point = std::min(value(reorder_point), ceiling - range.grain),
               .order_up_to = std::min(value(order_up_to), ceiling),
               .point = value(can_order_point),
               .level = value(can_order_up_to),
               .ceiling = ceiling,
               .level_cut = {value(level_per_pressure), value(level_per_deficit)},
               .point_lift = {value(point_per_pressure), value(point_per_deficit)},
               .urgent_lot_cut = std::min(value(urgent_lot_cut), 1.0),
               .grain = range.grain,
               .step = step,
               .steps_per_unit = 1 / step,
               .first_step = -steps_below,
               .last_step = static_cast<int>(ceiling / step),
               .zero_strain = static_cast<int>(strains_.size()) + steps_below});
    reorder_points_.push_back(levels.reorder_point);
    const double decay = std::exp(-step / value(pressure_range));
    const bool made = range.made(ceiling);
    double exerted = made ? value(pressure) : 0;
    for (int i = levels.first_step; i <= levels.last_step; ++i) {
      // In backlog the pressure grows along its tangent, or it would soon drown all else.
      strains_.push_back({exerted * (1 - std::min(i, 0) * step / value(pressure_range)),
                          made ? 1 - i * step / value(deficit_range) : 0});
      if (i >= 0) exerted *= decay;
    }
  }

  /// The levels stay as they are until some stock leaves its step, which is when to look again.
  void read_stocks(std::span<const double> stock) {
    Strain total;
    double least_margin = unlimited;
    for (std::size_t n = 0; n < levels_.size(); ++n) {
      const Levels& levels = levels_[n];
      const double steps_up = stock[n] * levels.steps_per_unit + 1e-9 - levels.first_step;
      const int step = levels.first_step + static_cast<int>(std::clamp<double>(
                                               steps_up, 0, levels.last_step - levels.first_step));
      own_[n] = strains_[levels.zero_strain + step];
      total.pressure += own_[n].pressure;
      total.deficit += own_[n].deficit;
      wake_levels_[n] = std::max((step - 1e-6) * levels.step, levels.reorder_point);
      least_margin = std::min(least_margin, stock[n] - levels.reorder_point);
    }
    total_ = total;
    urgent_ = least_margin <= 0;
  }

  [[nodiscard]] Strain others(int n) const {
    return {total_.pressure - own_[n].pressure, total_.deficit - own_[n].deficit};
  }
  [[nodiscard]] double level(int n) const { return levels_[n].level_under(others(n)); }

  [[nodiscard]] double lot_level(int n, double stock) const {
    const Levels& levels = levels_[n];
    const double cut = stock <= levels.reorder_point ? levels.urgent_lot_cut : 0;
    return std::lerp(level(n), levels.order_up_to, cut);
  }

  [[nodiscard]] Order make(int n, std::span<const double> stock) const {
    if (stock[n] < levels_[n].order_up_to) return Order::make_up_to(n, levels_[n].order_up_to);
    return Order::make_up_to(n, level(n), wake_levels_);
  }

  int choose(const Situation& situation) {
    const std::span<const double> stock = situation.stock;
    if (!cyclic_) return ranking_.most_urgent(situation, urgent_ ? reorder_points_ : points_);
    if (urgent_) return cycle_.pull_forward([&](int n) { return stock[n] <= reorder_points_[n]; });
    return cycle_.advance_to([&](int n) { return stock[n] < level(n); });
  }

  std::vector<Levels> levels_;
  std::vector<Strain> strains_;
  std::vector<double> reorder_points_;
  RunOutRanking ranking_;
  ProductionCycle cycle_;
  bool cyclic_;

  // Of the stocks last read.
  std::vector<Strain> own_;
  Strain total_;
  bool urgent_ = false;
  std::vector<double> points_;
  std::vector<double> wake_levels_;
};

std::unique_ptr<Policy> make_policy(const Plant& plant, const RuleSettings& settings) {
  require_below(rule(), plant, settings, reorder_point, order_up_to);

  for (int n = 0; n < plant.size(); ++n) {
    if (settings.values[stock_ceiling][n] <= most_steps * settings.values[stock_step][n]) continue;
    throw InputError(fmt::format("product '{}': stock_ceiling must be at most {} times stock_step",
                                 plant[n].name, most_steps));
  }
  return std::make_unique<Adaptive>(plant, settings);
}

void drop_product(RuleSettings& settings, int product) {
  for (const Parameter point : {reorder_point, can_order_point})
    settings.values[point][product] = -1;
  for (const Parameter level : {order_up_to, can_order_up_to, stock_ceiling})
    settings.values[level][product] = 0;
  std::erase(settings.sequence, product);
}

/// Levels that do not move yet.
RuleSettings at_rest(const Plant& plant, std::vector<std::vector<double>> levels,
                     std::vector<int> sequence) {
  constexpr double steps_per_level = 20;  // finer steps cost time and gain nothing
  RuleSettings settings{.values = std::move(levels), .sequence = std::move(sequence)};
  auto& values = settings.values;
  values.resize(parameter_count, std::vector<double>(plant.size()));
  const RunOutRanking ranking(plant);
  values[cover_per_unit] = ranking.cover_per_unit();
  values[head_start] = ranking.head_starts();
  for (int n = 0; n < plant.size(); ++n) {
    const double top = values[stock_ceiling][n] = values[can_order_up_to][n];
    const double level = std::max(
        plant.grain(n),
        top - std::min(0.0, top > 0 || plant.backorders() ? values[can_order_point][n] : 0));
    values[stock_step][n] = std::max(plant.grain(n), in_grains(plant, n, level / steps_per_level));
    values[pressure][n] = 1;
    values[urgent_lot_cut][n] = plant.lots() ? 1 : 0;
    values[deficit_range][n] = level;
    values[pressure_range][n] =
        std::max(plant.grain(n), in_grains(plant, n, level / 4 + plant.grain(n) / 2));
  }
  return settings;
}

}  // namespace

const Rule& rule() {
  constexpr double any = -Plant::max_quantity;
  static const Rule rule{
      .name = "adaptive",
      .parameters = {{"reorder_point", -1},
                     {"order_up_to", 0},
                     {"can_order_point", any, false},
                     {"can_order_up_to", any, false},
                     {"stock_ceiling", 0},
                     {"stock_step", 1e-9},
                     {"pressure", 0, false},
                     {"pressure_range", 1e-12, false},
                     {"deficit_range", 1e-12, false},
                     {"level_per_pressure", any, false},
                     {"level_per_deficit", any, false},
                     {"point_per_pressure", any, false},
                     {"point_per_deficit", any, false},
                     {"cover_per_unit", 0, false},
                     {"head_start", any, false},
                     {.name = "urgent_lot_cut", .counts_units = false, .optional = true}},
      .has_sequence = true,
      .make_policy = make_policy,
      .search_space = [](const Plant& plant,
                         const RuleSettings& start) { return search_space(plant, start, true); },
      .drop_product = drop_product};
  return rule;
}

RuleSettings from_can_order(const Plant& plant, const RuleSettings& can_order) {
  return at_rest(plant, can_order.values, {});
}

RuleSettings from_preemptive_cycle(const Plant& plant, const RuleSettings& preemptive_cycle) {
  const auto& values = preemptive_cycle.values;
  const auto& levels = values[preemptive_cycle::order_up_to];
  return at_rest(plant,
                 {values[preemptive_cycle::preemption_point], levels,
                  values[preemptive_cycle::can_order_point], levels},
                 preemptive_cycle.sequence);
}

}  // namespace selsp::adaptive
