#include "selsp/search/tidy.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/core/keep_going.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/search/tune.hpp"

namespace selsp {
namespace {

/// Of the cost, for all changes together.
constexpr double tolerated_rise = 0.004;
/// Of a product's mean lot: a level that is nearer to its point could start a run that is not worth
/// its setup.
constexpr double believable_gap = 0.3;
/// Below such a level every unit counts, and a gap of one can be meant.
constexpr double least_level_in_grains = 20;

/// A point at which a run starts, and the level at which it ends.
struct Span {
  int product = 0;
  std::size_t point = 0;
  std::size_t level = 0;
  double lot = 0;
};

class Tidier {
 public:
  Tidier(const Plant& plant, const Rule& rule, RuleSettings settings,
         const SimulationOptions& options)
      : plant_(plant), rule_(rule), best_(std::move(settings)), options_(options) {}

  RuleSettings run(const Performance& result) && {
    constexpr std::size_t most_tried_alone = 6;
    std::vector<Span> spans = narrow_spans(result);
    if (!spans.empty() && !widen(spans, {0.8, 0.5, believable_gap})) {
      if (spans.size() <= most_tried_alone) {
        for (const Span& span : spans) widen({span}, {0.5, believable_gap, 0.2, 0.1});
      } else {
        widen(spans, {0.2, 0.1});
      }
    }
    take_first_good({{rounded(2)}, {rounded(3)}});
    return std::move(best_);
  }

 private:
  [[nodiscard]] std::optional<std::size_t> parameter(const char* name) const {
    const auto found = std::ranges::find(rule_.parameters, name, &RuleParameter::name);
    return found == rule_.parameters.end() ? std::nullopt
                                           : std::optional(found - rule_.parameters.begin());
  }

  [[nodiscard]] std::vector<Span> narrow_spans(const Performance& result) const {
    std::vector<Span> spans;
    const auto level = parameter("order_up_to");
    const auto can_level = parameter("can_order_up_to");
    for (const auto& [from, to] : {std::pair{parameter("reorder_point"), level},
                                   {parameter("can_order_point"), can_level ? can_level : level}}) {
      for (int n = 0; n < plant_.size() && from && to; ++n) {
        const auto& runs = result.products[n].runs;
        const double top = best_.values[*to][n];
        if (runs && top >= least_level_in_grains * plant_.grain(n) &&
            top - best_.values[*from][n] < believable_gap * runs->mean_lot)
          spans.push_back({n, *from, *to, runs->mean_lot});
      }
    }
    return spans;
  }

  /// `raising` is the share of the widening that goes to the level.
  [[nodiscard]] RuleSettings widened(const std::vector<Span>& spans, double share_of_lot,
                                     double raising) const {
    RuleSettings settings = best_;
    for (const auto& [n, from, to, lot] : spans) {
      double& point = settings.values[from][n];
      double& level = settings.values[to][n];
      const double missing = std::max(0.0, share_of_lot * lot - (level - point));
      const StockRange range(plant_, n);
      level = std::min(level + in_grains(plant_, n, raising * missing), range.limit);
      point = std::max(in_grains(plant_, n, point - (1 - raising) * missing),
                       std::min(point, range.lowest_point));
      keep_in_order(settings, n);
    }
    return settings;
  }

  void keep_in_order(RuleSettings& settings, int product) const {
    const auto value = [&](std::optional<std::size_t> index) -> double& {
      return settings.values[index.value_or(0)][product];
    };
    const auto can_point = parameter("can_order_point");
    const auto can_level = parameter("can_order_up_to");
    if (can_level) value(can_level) = std::max(value(can_level), value(parameter("order_up_to")));
    for (const auto urgent : {parameter("reorder_point"), parameter("preemption_point")}) {
      if (urgent && can_point) value(urgent) = std::min(value(urgent), value(can_point));
    }
  }

  bool widen(const std::vector<Span>& spans, const std::vector<double>& shares) {
    std::vector<std::vector<RuleSettings>> choices;
    choices.reserve(shares.size());
    for (const double share : shares)
      choices.push_back(
          {widened(spans, share, 0), widened(spans, share, 0.3), widened(spans, share, 1)});
    return take_first_good(choices);
  }

  /// To so many digits of each product's highest level, and to whole units unless that is very low.
  [[nodiscard]] RuleSettings rounded(int digits) const {
    RuleSettings settings = best_;
    for (int n = 0; n < plant_.size(); ++n) {
      double top = 0;
      for (std::size_t i = 0; i < rule_.parameters.size(); ++i)
        top = std::max(top, rule_.parameters[i].counts_units ? settings.values[i][n] : 0);
      if (top < 3) continue;
      const double step = std::max(1.0, std::pow(10, std::floor(std::log10(top / 3)) + 1 - digits));
      for (std::size_t i = 0; i < rule_.parameters.size(); ++i) {
        double& value = settings.values[i][n];
        if (rule_.parameters[i].counts_units && (value > 0 || plant_.backorders()))
          value = std::min(step * std::round(value / step) + 0.0,
                           std::max(value, plant_.stock_limit(n)));
      }
      try {
        rule_.make_policy(plant_, settings);
      } catch (const InputError&) {  // a point has met its level
        for (std::size_t i = 0; i < rule_.parameters.size(); ++i) {
          const bool is_point = rule_.parameters[i].name.ends_with("_point");
          if (rule_.parameters[i].counts_units)
            settings.values[i][n] =
                is_point ? std::floor(best_.values[i][n]) : std::ceil(best_.values[i][n]);
        }
      }
    }
    return settings;
  }

  /// Takes the cheapest of the first group that has one within the tolerance.
  bool take_first_good(const std::vector<std::vector<RuleSettings>>& groups) {
    for (const std::vector<RuleSettings>& group : groups) {
      if (group == std::vector{best_}) return true;
      if (!lowest_cost_ && go_on())
        lowest_cost_ = cost_of(simulate_each(plant_, rule_, {best_}, options_).front());
      if (!go_on()) return false;
      const Winner winner = cheapest(plant_, rule_, group, options_);
      if (winner.result.stop_reason != StopReason::finished) return false;
      const double cost = cost_of(winner.result);
      if (!(cost <= (1 + tolerated_rise) * lowest_cost_.value_or(0)) || std::isinf(cost)) continue;
      lowest_cost_ = std::min(lowest_cost_.value_or(0), cost);
      best_ = group[winner.index];
      return true;
    }
    return false;
  }

  [[nodiscard]] bool go_on() const { return keep_going(options_.progress, rule_.name, 1); }

  [[nodiscard]] double cost_of(const SimulationResult& result) const {
    return result.doubt && result.doubt->kind == Doubt::Kind::unstable
               ? unlimited
               : penalised_cost(plant_, result.performance);
  }

  const Plant& plant_;
  const Rule& rule_;
  RuleSettings best_;
  const SimulationOptions& options_;
  std::optional<double> lowest_cost_;
};

}  // namespace

RuleSettings tidied(const Plant& plant, const Rule& rule, RuleSettings settings,
                    const Performance& result, const SimulationOptions& options) {
  return Tidier(plant, rule, std::move(settings), options).run(result);
}

}  // namespace selsp
