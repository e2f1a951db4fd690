#include "selsp/policy/basic_period.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <deque>

#include "selsp/core/error.hpp"
#include "selsp/cyclic/lead_times.hpp"
#include "selsp/plant/lot_sizes.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/policy/wheel_space.hpp"

namespace selsp::basic_period {
namespace {

class BasicPeriod final : public CopyablePolicy<BasicPeriod> {
 public:
  BasicPeriod(const Plant& plant, const RuleSettings& settings)
      : plant_(&plant),
        order_(plant.by_name()),
        tolerance_(1e-7 * settings.shared[period]),
        levels_(clipped_to_limits(plant, settings.values[order_up_to])),
        cycles_(settings.values[multiplier]),
        releases_(settings.values[first_release]),
        on_order_(plant.size()) {
    for (double& cycle : cycles_) cycle *= settings.shared[period];
  }

  Order decide(const Situation& situation) override {
    if (in_progress_) drop_first();
    const double next_release = look(situation);
    while (!plant_->lots() && !queue_.empty() &&
           situation.stock[queue_.front().first] >= levels_[queue_.front().first])
      drop_first();
    in_progress_ = !queue_.empty();
    if (!in_progress_) return {.wake_time = next_release};
    if (!plant_->lots())
      return Order::make_up_to(queue_.front().first, levels_[queue_.front().first]);
    Order order = Order::make(queue_.front().first, queue_.front().second);
    order.look_time = next_release;
    return order;
  }

  double look(const Situation& situation) override {
    const double now = situation.time + tolerance_;
    // After a run or a rest, several may be due.
    due_.clear();
    std::ranges::copy_if(order_, std::back_inserter(due_),
                         [&](int n) { return releases_[n] <= now; });
    if (due_.size() > 1) std::ranges::stable_sort(due_, {}, [&](int n) { return releases_[n]; });
    for (const int n : due_) {
      releases_[n] += cycles_[n] * (1 + std::floor((now - releases_[n]) / cycles_[n]));
      const double wanted = levels_[n] - situation.stock[n] - on_order_[n];
      if (plant_->lots() ? wanted <= 1e-9 * levels_[n] : on_order_[n] > 0) continue;
      const double quantity = plant_->lots() ? lot_from((*plant_)[n], wanted) : 1;
      on_order_[n] += quantity;
      queue_.emplace_back(n, quantity);
    }
    return std::ranges::min(releases_);
  }

  [[nodiscard]] bool has_memory() const override { return true; }
  [[nodiscard]] std::vector<double> stock_ceilings() const override { return levels_; }

 private:
  void drop_first() {
    on_order_[queue_.front().first] -= queue_.front().second;
    queue_.pop_front();
  }

  const Plant* plant_;
  std::vector<int> order_;
  std::vector<int> due_;
  double tolerance_;  ///< For the rounding of the clock.
  std::vector<double> levels_;
  std::vector<double> cycles_;
  std::vector<double> releases_;  ///< Each product's next.
  std::vector<double> on_order_;  ///< Under unit delivery, 1 for a product in the queue.
  std::deque<std::pair<int, double>> queue_;
  bool in_progress_ = false;
};

std::unique_ptr<Policy> make_policy(const Plant& plant, const RuleSettings& settings) {
  for (int n = 0; n < plant.size(); ++n) {
    const double periods = settings.values[multiplier][n];
    if (periods <= highest_multiplier && periods == std::bit_floor(static_cast<unsigned>(periods)))
      continue;
    throw InputError(fmt::format("product '{}': multiplier must be a power of two up to {}",
                                 plant[n].name, highest_multiplier));
  }
  return std::make_unique<BasicPeriod>(plant, settings);
}

std::vector<Release> releases_of(const Plant& plant, const RuleSettings& settings) {
  std::vector<Release> releases;
  for (int n = 0; n < plant.size(); ++n) {
    if (plant[n].demand_mean == 0) continue;
    releases.push_back(
        {n, static_cast<int>(settings.values[multiplier][n]), settings.values[first_release][n]});
  }
  return releases;
}

Performance estimate(const Plant& plant, const RuleSettings& settings,
                     const std::vector<Release>& releases, const LeadTimeModel& model) {
  Tally tally(plant.size());
  tally.time = 1;
  for (int n = 0; n < plant.size(); ++n) tally.products[n].stock_time = plant[n].initial_stock;
  for (std::size_t i = 0; i < releases.size(); ++i) {
    const int n = releases[i].product;
    const Product& product = plant[n];
    const double lots = 1 / (releases[i].multiplier * settings.shared[period]);
    const LeadTimeModel::Service service = model.service(i, settings.values[order_up_to][n]);
    tally.products[n] = {.demanded = product.demand_mean,
                         .short_units = (1 - service.fill_rate) * product.demand_mean,
                         .made = product.demand_mean,
                         .stock_time = service.mean_stock,
                         .backlog_time = service.mean_backlog,
                         .lots = lots,
                         .late_lots = (1 - service.cycle_service) * lots};
    tally.setup_cost += lots * product.setup_cost;
    tally.setup_time += lots * product.setup_time;
  }
  tally.production_time = plant.load();
  return summarise(plant, tally);
}

RuleFacts facts(const Plant& plant, const RuleSettings& settings) {
  if (!has_lead_time_model(plant)) return {};
  const std::vector<Release> releases = releases_of(plant, settings);
  const auto model = LeadTimeModel::of(plant, settings.shared[period], releases);
  if (!model) return {};
  return {.estimate = estimate(plant, settings, releases, *model)};
}

}  // namespace

const Rule& rule() {
  static const Rule rule{
      .name = "basic-period",
      .parameters = {{"multiplier", 1, false}, {"first_release", 0, false}, {"order_up_to", 0}},
      .shared_parameters = {"period"},
      .make_policy = make_policy,
      .search_space = wheel_space,
      .drop_product = [](RuleSettings& settings,
                         int product) { settings.values[order_up_to][product] = 0; },
      .facts = facts};
  return rule;
}

bool has_lead_time_model(const Plant& plant) {
  return plant.lots() && plant.backorders() && shop_floor_misfit(plant).empty();
}

std::optional<Planned> plan_levels(const Plant& plant, const std::vector<CyclicItem>& items,
                                   const BasicPeriodPlan& plan, bool corrected) {
  const auto starts = pack(items, plan);
  if (!starts) return std::nullopt;
  const std::vector<double> zeros(plant.size());
  RuleSettings settings{.values = {std::vector<double>(plant.size(), 1), zeros, zeros},
                        .shared = {plan.period}};
  for (std::size_t i = 0; i < items.size(); ++i) {
    settings.values[multiplier][items[i].product] = plan.multipliers[i];
    settings.values[first_release][items[i].product] = (*starts)[i];
  }
  const std::vector<Release> releases = releases_of(plant, settings);
  const auto model = LeadTimeModel::of(plant, plan.period, releases, corrected);
  if (!model) return std::nullopt;
  for (std::size_t i = 0; i < releases.size(); ++i) {
    const int n = releases[i].product;
    settings.values[order_up_to][n] =
        std::min(-in_grains(plant, n, -model->best_level(i)), plant.stock_limit(n));
  }
  return Planned{settings, estimate(plant, settings, releases, *model)};
}

}  // namespace selsp::basic_period
