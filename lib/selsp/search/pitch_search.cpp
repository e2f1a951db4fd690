#include "selsp/search/pitch_search.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/keep_going.hpp"
#include "selsp/policy/fixed_pitch.hpp"
#include "selsp/policy/rule_parts.hpp"

namespace selsp {
namespace {

using fixed_pitch::reorder_point;

constexpr int trial_runs = 10;

struct Trial {
  double pitch = 0;
  double cover = 0;  ///< Of the product with the most lots.
  /// The others' cover falls with this power of their share of its lots. Under a long queue a rare
  /// product is served by its priority, not its reorder point, so a high one only adds stock.
  double tilt = 0;
};

class PitchSearch {
 public:
  PitchSearch(const Plant& plant, const TuningOptions& options)
      : plant_(plant), options_(options) {}

  TuningResult run() {
    const Trial trial = best_pitch();
    result_.settings = settings_of(trial);
    find_cover(trial);
    if (result_.stop_reason == StopReason::finished) lower_single_products();
    return result_;
  }

 private:
  /// Per settings and product, the shortage as a multiple of what the target allows. `caution`
  /// counts half-widths against it. `share` is of the whole budget.
  std::vector<std::vector<double>> shortages(const std::vector<RuleSettings>& all, double share,
                                             double caution) {
    const auto progress = [&](const Progress& part) {
      return keep_going(options_.progress, "fixed-pitch", spent_ + share * part.fraction);
    };
    const double orders = share * options_.orders * options_.evaluations / trial_runs;
    const auto results =
        simulate_each(plant_, fixed_pitch::rule(), all,
                      {.seed = options_.seed + 0x9E37'79B9'7F4A'7C15 * ++round_,
                       .purpose = Purpose::tuning,
                       .replications = trial_runs,
                       .orders = orders,
                       .most_orders = options_.orders * options_.evaluations / (10 * trial_runs),
                       .detail = DemandDetail::lumped,
                       .progress = progress});
    spent_ += share;
    result_.stop_reason = std::max(result_.stop_reason, results.front().stop_reason);
    std::vector<std::vector<double>> table;
    for (const SimulationResult& result : results) {
      std::vector<double>& row = table.emplace_back();
      for (int n = 0; n < plant_.size(); ++n) {
        const Estimate service = result.performance.products[n].targeted(plant_[n]);
        row.push_back((1 - service.mean + caution * service.half_width) /
                      (1 - plant_[n].target().value_or(0)));
      }
    }
    return table;
  }

  [[nodiscard]] RuleSettings settings_of(const Trial& trial) const {
    RuleSettings settings = fixed_pitch::settings_for(plant_, trial.pitch, 0);
    std::vector<double> lots(plant_.size());
    for (int n = 0; n < plant_.size(); ++n) {
      if (plant_[n].demand_mean > 0)
        lots[n] = plant_[n].demand_mean / settings.values[fixed_pitch::lot_size][n];
    }
    const double most = std::ranges::max(lots);
    for (int n = 0; n < plant_.size(); ++n) {
      const double point =
          trial.cover * std::pow(lots[n] / most, trial.tilt) * plant_[n].demand_mean;
      if (lots[n] > 0)
        settings.values[reorder_point][n] = in_grains(plant_, n, point + plant_.grain(n));
    }
    return settings;
  }

  /// The factor on a cover that would just meet the target, if shortages fall exponentially with
  /// it.
  [[nodiscard]] double correction(double shortage, int product) const {
    const double allowed = 1 - plant_[product].target().value_or(0.5);
    return std::log(allowed) / std::log(std::clamp(shortage * allowed, 1e-4, 0.9));
  }

  /// Successive halving: every round corrects each pitch's cover, and keeps the better pitches.
  Trial best_pitch() {
    const double shortest = fixed_pitch::shortest_pitch(plant_);
    std::vector<Trial> trials;
    for (int i = 0; i < 9; ++i) {
      for (const double tilt : {0.0, 0.12, 0.25})
        trials.push_back({shortest * (1 + 0.012 * std::pow(1.7, i)), 6 * shortest, tilt});
    }
    for (const auto& [share, kept] :
         {std::pair{0.002, 27}, {0.004, 18}, {0.01, 12}, {0.025, 6}, {0.05, 3}, {0.08, 1}}) {
      std::vector<RuleSettings> all(trials.size());
      std::ranges::transform(trials, all.begin(),
                             [&](const Trial& trial) { return settings_of(trial); });
      const auto table =
          shortages(all, share, -0.5);  // or the worst of many noisy figures misleads

      for (std::size_t i = 0; i < trials.size(); ++i) {
        double factor = 0;
        for (int n = 0; n < plant_.size(); ++n)
          factor = std::max(factor, correction(table[i][n], n));
        trials[i].cover *=
            std::pow(std::clamp(factor, 0.4, 3.0), 0.7);  // damped: the tail may be lighter
      }
      std::ranges::sort(trials, {}, [&](const Trial& trial) {
        return fixed_pitch::total_cover(plant_, settings_of(trial));
      });
      trials.resize(kept);
    }
    return trials.front();
  }

  /// Keeps the first of `all` that is safe. False if none is.
  bool accept_first_safe(const std::vector<RuleSettings>& all, double share) {
    const auto table = shortages(all, share, 1.3);
    const auto safe =
        std::ranges::find_if(table, [](const auto& row) { return std::ranges::max(row) <= 1; });
    if (safe == table.end()) return false;
    result_.settings = all[safe - table.begin()];
    shortages_ = *safe;
    result_.curve.push_back(
        {spent_ * options_.evaluations, fixed_pitch::total_cover(plant_, result_.settings)});
    return true;
  }

  void find_cover(Trial trial) {
    // A stock limit can put the target out of reach; the highest cover tried is then the nearest.
    for (double growth = 1.04; growth < 3 && result_.stop_reason == StopReason::finished;
         growth *= growth) {
      std::vector<RuleSettings> all;
      for (int i = 0; i < 7; ++i, trial.cover *= growth) all.push_back(settings_of(trial));
      result_.settings = all.back();
      if (accept_first_safe(all, 0.25)) return;
    }
  }

  void lower_single_products() {
    if (shortages_.empty()) return;
    std::vector<RuleSettings> all;
    for (const double boldness : {0.6, 0.35, 0.15}) {
      RuleSettings settings = result_.settings;
      for (int n = 0; n < plant_.size(); ++n) {
        double& point = settings.values[reorder_point][n];
        point -= in_grains(plant_, n,
                           std::max(0.0, boldness * point * (1 - correction(shortages_[n], n))));
      }
      if (settings != result_.settings && (all.empty() || settings != all.back()))
        all.push_back(std::move(settings));
    }
    if (!all.empty()) accept_first_safe(all, 0.15);
  }

  const Plant& plant_;
  const TuningOptions& options_;
  TuningResult result_;
  std::vector<double> shortages_;  ///< Of the result, once it is safe.
  double spent_ = 0;
  std::uint64_t round_ = 0;
};

}  // namespace

TuningResult search_pitch(const Plant& plant, const TuningOptions& options) {
  return PitchSearch(plant, options).run();
}

}  // namespace selsp
