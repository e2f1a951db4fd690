#include "selsp/policy/run_out_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "selsp/core/error.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/cyclic/schedule.hpp"
#include "selsp/policy/admissible.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/policy/run_out.hpp"

namespace selsp::run_out_rules {
namespace {

/// The paper's, for 95 % of cycles without a shortage.
constexpr double usual_safety_factor = 1.65;

/// Per product, the joint run that its group stands for.
std::vector<int> joint_runs_of(const Plant& plant, const std::vector<double>& groups) {
  std::vector<int> runs(plant.size(), alone);
  for (int index = 0; index < std::ssize(plant.spec().joint_runs); ++index) {
    const auto [first, second] = plant.spec().joint_runs[index].products;
    if (groups[first] > 0 && groups[first] == groups[second]) runs[first] = runs[second] = index;
  }
  for (int n = 0; n < plant.size(); ++n) {
    if (groups[n] == 0 || (runs[n] != alone && std::ranges::count(groups, groups[n]) == 2))
      continue;
    throw InputError(fmt::format(
        "product '{}': group {} is not the two products of one of the plant's joint runs",
        plant[n].name, groups[n]));
  }
  return runs;
}

RunOutRanking ranking_for(const Plant& plant, const RuleSettings& settings) {
  const RunOutRanking plain(plant);
  std::vector<double> head_starts = plain.head_starts();
  for (int n = 0; n < plant.size(); ++n)
    head_starts[n] += settings.values[safety_stock][n] * plain.cover_per_unit()[n];
  return {plant, plain.cover_per_unit(), std::move(head_starts)};
}

class RunOutRule final : public CopyablePolicy<RunOutRule> {
 public:
  RunOutRule(const Plant& plant, const RuleSettings& settings, bool interrupts)
      : plant_(&plant),
        ranking_(ranking_for(plant, settings)),
        interrupts_(interrupts),
        levels_(clipped_to_limits(plant, settings.values[order_up_to])),
        points_(settings.values[reorder_point]),
        joint_runs_(joint_runs_of(plant, settings.values[group])) {
    for (int n = 0; n < plant.size(); ++n) {
      const StockRange range(plant, n);
      candidates_.push_back(range.made(levels_[n]) ? unlimited : -unlimited);
      points_[n] = range.made(levels_[n]) ? std::nextafter(points_[n], -unlimited) : -unlimited;
    }
  }

  Order decide(const Situation& situation) override {
    // Only customers during production interrupt, so a setup is followed by its run.
    const int next =
        set_up_for_ != no_product ? set_up_for_ : ranking_.most_urgent(situation, candidates_);
    const bool just_set_up = std::exchange(set_up_for_, no_product) != no_product;
    if (next == no_product || situation.stock[next] >= levels_[next]) return Order::idle();
    Order order = Order::make_up_to(next, levels_[next]);
    order.joint_run = joint_runs_[next];
    if (!interrupts_ || situation.lot_closed) return order;
    if (!just_set_up && changeover_for(order, *plant_, situation).time > 0) {
      order.kind = Order::Kind::set_up;
      set_up_for_ = next;
      return order;
    }
    wake_levels_ = points_;
    if (order.joint_run != alone)
      wake_levels_[plant_->spec().joint_runs[order.joint_run].partner_of(next)] = -unlimited;
    order.wake_levels = wake_levels_;
    return order;
  }
  [[nodiscard]] bool has_memory() const override { return true; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    std::vector<double> ceilings = levels_;
    for (std::size_t n = 0; n < ceilings.size(); ++n) {
      if (joint_runs_[n] != alone) ceilings[n] = unlimited;
    }
    return ceilings;
  }

 private:
  const Plant* plant_;
  RunOutRanking ranking_;
  bool interrupts_;
  std::vector<double> levels_;
  std::vector<double> points_;
  std::vector<int> joint_runs_;
  std::vector<double> candidates_;  ///< Levels that admit every product that is made.
  std::vector<double> wake_levels_;
  int set_up_for_ = no_product;
};

std::string misfit(const Plant& plant) {
  for (const Product& product : plant.products()) {
    if (product.demand_mean == 0) continue;
    if (product.setup_cost == 0 || product.holding_cost == 0) {
      return "its economic cycles need every product to have a setup_cost and a holding_cost";
    }
    if (product.demand_mean * product.unit_time >= 1)
      return "it needs every product's production_rate above its demand";
  }
  return {};
}

Rule make_rule(const char* name, bool interrupts) {
  return {.name = name,
          .parameters = {{"safety_stock", 0, false},
                         {"reorder_point", 0, false},
                         {"order_up_to", 0, false},
                         {"group", 0, false}},
          .make_policy =
              [interrupts](const Plant& plant, const RuleSettings& settings) {
                return std::make_unique<RunOutRule>(plant, settings, interrupts);
              },
          .misfit = misfit};
}

/// A product's share in a kind of run.
struct Share {
  int product = 0;
  std::size_t run = 0;
  double demand = 0;
  double spare = 0;  ///< The share of the cycle in which the product is not being made.
};

}  // namespace

const Rule& emq() {
  static const Rule rule = make_rule("emq", true);
  return rule;
}

const Rule& doll_whybark() {
  static const Rule rule = make_rule("doll-whybark", true);
  return rule;
}

const Rule& fransoo() {
  static const Rule rule = make_rule("fransoo", false);
  return rule;
}

Cycles cycles_for(const Plant& plant, const Rule& rule, const std::vector<int>& joint_runs) {
  Cycles cycles{.settings = {.values = {4, std::vector<double>(plant.size())}}};
  auto& values = cycles.settings.values;
  std::vector<CyclicItem> runs;
  std::vector<Share> shares;
  std::vector<double> unassigned;
  for (const Product& product : plant.products()) unassigned.push_back(product.demand_mean);
  const auto assign = [&](int n, double demand, double unit_time) {
    const double spare = plant.lots() ? 1 : std::max(0.05, 1 - plant[n].demand_mean * unit_time);
    shares.push_back({n, runs.size() - 1, demand, spare});
    runs.back().holding_slope += plant[n].holding_cost * demand * spare;
    unassigned[n] -= demand;
  };
  for (const int index : joint_runs) {
    const JointRun& run = plant.spec().joint_runs[index];
    const auto load = [&](int place) {
      return plant[run.products[place]].demand_mean * run.unit_times[place];
    };
    runs.push_back({.setup_cost = std::max(run.setup_cost, 1e-12)});
    for (const int place : {0, 1}) {
      assign(run.products[place], std::min(load(0), load(1)) / run.unit_times[place],
             run.unit_times[place]);
      values[group][run.products[place]] = static_cast<double>(runs.size());
    }
  }
  for (int n = 0; n < plant.size(); ++n) {
    if (unassigned[n] <= 1e-9 * plant[n].demand_mean) continue;
    runs.push_back({.setup_cost = plant[n].setup_cost});
    assign(n, unassigned[n], plant[n].unit_time);
  }

  const BasicPeriodPlan plan = doll_whybark_plan(runs);
  std::vector<double> times;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    times.push_back(&rule == &emq() ? cheapest_period({runs[i]}, {1})
                                    : plan.multipliers[i] * plan.period);
    cycles.cost += cyclic_cost({runs[i]}, {times.back(), {1}});
  }
  if (&rule != &emq()) cycles.period = plan.period;
  for (const auto& [n, run, demand, spare] : shares) {
    const std::optional<double> target = plant[n].target();
    const double factor = target ? std::max(0.0, normal_quantile(*target)) : usual_safety_factor;
    const double safety = factor * std::sqrt(plant[n].demand_variance * times[run] * spare);
    values[safety_stock][n] += safety;
    values[order_up_to][n] += safety + times[run] * demand * spare;
    values[reorder_point][n] = values[safety_stock][n] + plant[n].demand_mean * plant[n].setup_time;
  }
  constexpr double many_units = 50;  // of which a fraction means nothing to a planner
  for (int n = 0; n < plant.size(); ++n) {
    if (values[order_up_to][n] < many_units) continue;
    for (const auto parameter : {safety_stock, reorder_point, order_up_to})
      values[parameter][n] = std::ceil(values[parameter][n]);
  }
  return cycles;
}

}  // namespace selsp::run_out_rules
