#include "selsp/learning/product_features.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace selsp {
namespace {

/// Like its argument near 0, and never beyond 1.
float squashed(float value) { return value / (1 + std::abs(value)); }

}  // namespace

ProductFeatures::ProductFeatures(const Plant& plant, const Strides& strides)
    : plant_(&plant), strides_(&strides), covers_(plant.size()), turns_(plant.size()) {
  const double cost_rate =
      std::accumulate(strides.cost_rates.begin(), strides.cost_rates.end(), 1e-300);
  time_price_ = cost_rate;
  double stock_time = 1e-300;
  for (int n = 0; n < plant.size(); ++n)
    stock_time += plant[n].demand_mean > 0 ? strides.levels[n] * plant[n].unit_time : 0;
  for (int n = 0; n < plant.size(); ++n) {
    const Product& product = plant[n];
    const double mean = product.demand_mean;
    if (mean == 0) {
      scales_.emplace_back();
      continue;
    }
    const double run_length = product.setup_time + strides.lots[n] * product.unit_time;
    const double wait = (plant.lots() ? run_length : product.setup_time) + strides.run_time / 2 +
                        (plant.periodic() ? 0.5 : 0);
    const double order = plant.periodic()
                             ? mean + std::sqrt(product.demand_variance)
                             : product.demand_variance / mean + mean * product.setup_time;
    const double safety = mean * wait + 2 * std::sqrt(product.demand_variance * wait);
    const double shortage_cost = product.lost_sale_cost + product.backorder_cost * strides.run_time;
    const auto logged = [](double ratio) {
      return static_cast<float>(std::log(std::clamp(ratio, 0.01, 100.0)) / 2);
    };
    scales_.push_back(
        {.per_level = static_cast<float>(1 / strides.levels[n]),
         .per_safety = static_cast<float>(1 / safety),
         .per_order = static_cast<float>(1 / order),
         .runs_per_unit = static_cast<float>(1 / (mean * strides.run_time)),
         .setup_runs = static_cast<float>((plant.lots() ? run_length : product.setup_time) /
                                          strides.run_time),
         .run_length = static_cast<float>(run_length / strides.run_time),
         .machine_share = static_cast<float>(product.unit_time / stock_time),
         .per_run_cost = static_cast<float>(
             1 / (product.setup_cost + cost_rate * (product.setup_time + 0.01 * strides.run_time))),
         .figures = {logged(run_length / strides.run_time), logged(4 * safety / strides.levels[n]),
                     logged(shortage_cost * mean / cost_rate)}});
  }
}

ProductFeatures::Focus ProductFeatures::encode(const Situation& situation, float* features) {
  const Plant& plant = *plant_;
  const int products = plant.size();
  Focus focus{.running = situation.running()};
  float machine_time = 0;
  float earliest = HUGE_VALF;
  for (const int n : plant.by_name()) {
    const Scales& scales = scales_[n];
    const auto stock = static_cast<float>(situation.stock[n]);
    covers_[n] = scales.per_level > 0 ? stock * scales.runs_per_unit - scales.setup_runs : 1e6F;
    turns_[n] = n == focus.running ? 0 : scales.run_length;
    machine_time += stock * scales.machine_share;
    if (n != focus.running && covers_[n] < earliest) {
      earliest = covers_[n];
      focus.urgent = n;
    }
  }

  // The slack is the time to spare if all that run out sooner have their turns first.
  float least_slack = 1e6F;
  const bool changeovers =
      !plant.spec().changeover_time.empty() || !plant.spec().changeover_cost.empty();
  for (int n = 0; n < products; ++n) {
    const Scales& scales = scales_[n];
    const auto stock = static_cast<float>(situation.stock[n]);
    const float on_hand = std::max(stock, 0.0F);
    float ahead = 0;
    for (int other = 0; other < products; ++other)
      ahead += covers_[other] < covers_[n] ? turns_[other] : 0.0F;
    const float slack = covers_[n] - ahead;
    if (n != focus.running) least_slack = std::min(least_slack, slack);
    const auto nearness = [](float ratio) { return 1 / ((1 + ratio) * (1 + ratio)); };

    float* own = features + static_cast<std::ptrdiff_t>(n) * count;
    own[0] = 3 * std::min(on_hand * scales.per_level, 4.0F) - 1.5F;
    own[1] = 4 * nearness(on_hand * scales.per_safety) - 0.5F;
    own[2] = 4 * nearness(on_hand * scales.per_order * 0.7F);
    own[3] = 6 * squashed(std::min(stock, 0.0F) * scales.per_safety / 3);
    own[4] = 3 * squashed(covers_[n] / 3) - 1;
    own[5] = 2 * squashed(slack / 2);
    own[6] = 3 * squashed(ahead / 2) - 1;
    own[7] = n == focus.running ? 2 : 0;
    own[8] = 0;
    if (changeovers && n != focus.running)
      own[8] = 4 * squashed(static_cast<float>(plant.setup_cost(situation.setup, n) +
                                               time_price_ * plant.setup_time(situation.setup, n)) *
                                scales.per_run_cost -
                            1);
    std::ranges::copy(scales.figures, own + 9);
  }

  const std::array<float, 4> of_all{
      2 * squashed(least_slack / 2), 8 * squashed(machine_time - 0.55F),
      // The day of the week matters more than what the products' own features show too.
      plant.rests()
          ? static_cast<float>(
                3 * share_of_week(situation.time, plant.week_length(), plant.working_share()) - 1.5)
      : focus.running == no_product ? 1.0F
                                    : 0.0F,
      strides_->heeds_periods
          ? static_cast<float>(3 * (situation.time - std::floor(situation.time)) - 1)
          : 0.0F};
  for (int n = 0; n < products; ++n)
    std::ranges::copy(of_all, features + static_cast<std::ptrdiff_t>(n) * count + 12);
  return focus;
}

}  // namespace selsp
