#include "selsp/policy/fixed_pitch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "selsp/core/error.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/policy/run_out.hpp"

namespace selsp::fixed_pitch {
namespace {

class FixedPitch final : public CopyablePolicy<FixedPitch> {
 public:
  FixedPitch(const Plant& plant, const RuleSettings& settings)
      : ranking_(RunOutRanking::by_cover(plant)),
        whole_units_(plant.whole_units()),
        pitch_(settings.shared[pitch]),
        points_(clipped_to_limits(plant, settings.values[reorder_point], -1)),
        lots_(settings.values[lot_size]),
        owed_(plant.size()) {}

  Order decide(const Situation& situation) override {
    const int next = ranking_.most_urgent(situation, points_);
    if (next == no_product) return {.wake_time = situation.time + pitch_};
    owed_[next] += lots_[next];
    Order order = Order::make(next, whole_units_ ? std::floor(owed_[next] + 1e-9) : owed_[next]);
    owed_[next] -= order.quantity;
    order.slot = pitch_;
    return order;
  }
  [[nodiscard]] bool has_memory() const override { return true; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override {
    std::vector<double> ceilings = points_;
    for (std::size_t n = 0; n < ceilings.size(); ++n) ceilings[n] += std::ceil(lots_[n]);
    return ceilings;
  }

 private:
  RunOutRanking ranking_;
  bool whole_units_;
  double pitch_;
  std::vector<double> points_;
  std::vector<double> lots_;
  std::vector<double> owed_;  ///< The fraction of a unit that the lots so far are short.
};

double full_lot(const Product& product, double pitch_length) {
  return (pitch_length - product.setup_time) / product.unit_time;
}

/// The share of pitches that make a lot.
double utilisation(const Plant& plant, double pitch_length) {
  double lots_per_time = 0;
  for (const Product& product : plant.products()) {
    if (product.demand_mean > 0)
      lots_per_time += product.demand_mean / full_lot(product, pitch_length);
  }
  return lots_per_time * pitch_length;
}

std::unique_ptr<Policy> make_policy(const Plant& plant, const RuleSettings& settings) {
  for (int n = 0; n < plant.size(); ++n) {
    const double lot = settings.values[lot_size][n];
    const double most = full_lot(plant[n], settings.shared[pitch]);
    if (plant[n].demand_mean == 0 || (lot >= plant.grain(n) && lot <= most * (1 + 1e-9))) continue;
    throw InputError(fmt::format(
        "product '{}': lot_size is {}, but must be from {} to the {:.6g} that fit in a pitch",
        plant[n].name, lot, plant.grain(n), most));
  }
  return std::make_unique<FixedPitch>(plant, settings);
}

SearchSpace search_space(const Plant& plant, const RuleSettings& start) {
  SearchSpace space;
  const StretchAxis slack(space);
  const StretchAxis all_points(space);
  std::vector<LevelAxis> points;
  for (int n = 0; n < plant.size(); ++n) {
    const double point = start.values[reorder_point][n];
    points.emplace_back(space, point, 2 * std::abs(point), plant.grain(n));
  }
  space.decode = [=, &plant, shortest = shortest_pitch(plant)](std::span<const double> x) {
    RuleSettings settings = settings_for(
        plant, shortest + (start.shared[pitch] - shortest) * std::pow(slack.at(x), 2), 0);
    for (int n = 0; n < plant.size(); ++n) {
      if (plant[n].demand_mean == 0) continue;
      settings.values[reorder_point][n] =
          points[n].at(x, all_points.at(x), StockRange(plant, n).lowest_point, unlimited);
    }
    return settings;
  };
  return space;
}

std::string misfit(const Plant& plant) {
  return first_misfit({lots_misfit(plant),
                       plant.spec().changeover_time.empty()
                           ? ""
                           : "it needs setup times that do not depend on the "
                             "order, and the plant has a changeover time matrix",
                       random_times_misfit(plant), lot_rules_misfit(plant),
                       plant.load() < 1 ? "" : "it needs a load below 1"});
}

RuleFacts facts(const Plant& plant, const RuleSettings& settings) {
  double lots_per_time = 0;
  double setup_share = 0;
  for (int n = 0; n < plant.size(); ++n) {
    if (plant[n].demand_mean == 0) continue;
    const double rate = plant[n].demand_mean / settings.values[lot_size][n];
    lots_per_time += rate;
    setup_share += rate * plant[n].setup_time;
  }
  return {.figures = {{"total_cover", total_cover(plant, settings)},
                      {"utilisation", lots_per_time * settings.shared[pitch]},
                      {"setup_share", setup_share}}};
}

}  // namespace

const Rule& rule() {
  static const Rule rule{.name = "fixed-pitch",
                         .parameters = {{"reorder_point", -1}, {"lot_size", 0, false}},
                         .shared_parameters = {"pitch"},
                         .make_policy = make_policy,
                         .search_space = search_space,
                         .misfit = misfit,
                         .facts = facts};
  return rule;
}

double shortest_pitch(const Plant& plant) {
  double low = 0;
  for (int n = 0; n < plant.size(); ++n) {
    if (plant[n].demand_mean > 0)
      low = std::max(low, plant[n].setup_time + 1.001 * plant.grain(n) * plant[n].unit_time);
  }
  double high = low;
  while (utilisation(plant, high) > 1) high *= 2;
  while (high - low > 1e-9 * high) {
    const double middle = (low + high) / 2;
    if (utilisation(plant, middle) > 1)
      low = middle;
    else
      high = middle;
  }
  return high;
}

RuleSettings settings_for(const Plant& plant, double pitch_length, double cover) {
  RuleSettings settings{.values = {2, std::vector<double>(plant.size())}, .shared = {pitch_length}};
  for (int n = 0; n < plant.size(); ++n) {
    const bool made = plant[n].demand_mean > 0;
    settings.values[reorder_point][n] =
        made ? in_grains(plant, n, cover * plant[n].demand_mean + plant.grain(n) / 2) : -1;
    settings.values[lot_size][n] = made ? full_lot(plant[n], pitch_length) : 0;
  }
  return settings;
}

double total_cover(const Plant& plant, const RuleSettings& settings) {
  double cover = 0;
  for (int n = 0; n < plant.size(); ++n) {
    if (plant[n].demand_mean > 0)
      cover +=
          (settings.values[reorder_point][n] + settings.values[lot_size][n]) / plant[n].demand_mean;
  }
  return cover;
}

}  // namespace selsp::fixed_pitch
