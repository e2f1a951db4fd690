#include "selsp/learning/strides.hpp"

#include "selsp/cyclic/common_cycle.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/learning/value_function.hpp"
#include "selsp/plant/periods.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/policy/admissible.hpp"
#include "selsp/policy/rule_parts.hpp"
#include "selsp/simulation/stepped_line.hpp"

namespace selsp {
namespace {

constexpr double strides_per_run = 8;
constexpr double idle_strides_per_run = 6;
constexpr double caps_over_levels = 2;
constexpr int most_products_by_epochs = 4;
constexpr double highest_level_by_epochs = 30;
/// Of the usual fullness. With so many products, chance alone seldom takes it that low.
constexpr double run_down_share = 0.7;

bool setups_take_time(const Plant& plant) {
  for (int from = no_product; from < plant.size(); ++from) {
    for (int to = 0; to < plant.size(); ++to)
      if (from != to && plant.setup_time(from, to) > 0) return true;
  }
  return false;
}

/// Whether the way back from run-down stocks is too long to be learned. It is longer under a high
/// load, where the short runs of low stocks lose the spare time to setups.
bool recovers_slowly(const Plant& plant) {
  constexpr int always_beyond = 30;
  constexpr int never_up_to = 16;
  constexpr double most_products_per_spare_time = 70;
  if (plant.size() > always_beyond) return true;
  return plant.size() > never_up_to && setups_take_time(plant) &&
         plant.size() > most_products_per_spare_time * (1 - plant.load());
}

/// What a policy does with one product.
struct RunsSeen {
  double runs = 0;
  double made = 0;
  double cost = 0;
  double peaks = 0;  ///< The stocks at the runs' ends, summed.
  double lowest = 0;
  double stock_time = 0;  ///< The stock on hand, integrated over time.
};

struct Seen {
  std::vector<RunsSeen> products;
  double time = 0;
};

Seen watch(const Plant& plant, const Policy& policy, std::uint64_t seed) {
  constexpr double warm_up_cycles = 10;
  constexpr double cycles = 300;
  constexpr int most_orders = 2'000'000;
  const auto own = policy.clone();
  const auto source = std::make_shared<DemandSource>(plant, DemandDetail::lumped);
  SteppedLine line(plant, random_demand(source, StreamKey(seed, Purpose::monitoring)),
                   plant.dead_stocks(), no_product);
  const double cycle = typical_cycle_time(plant);
  Seen seen{std::vector<RunsSeen>(plant.size())};
  int last = no_product;
  bool warm = false;
  for (int orders = 0; orders < most_orders && seen.time < cycles * cycle; ++orders) {
    if (!warm && (seen.time > warm_up_cycles * cycle || orders == most_orders / 10)) {
      seen = {std::vector<RunsSeen>(plant.size())};
      warm = true;
    }
    const Situation situation = line.situation();
    Order order = admissible(own->decide(situation), plant, situation);
    // A policy may idle for ever, or make a product that never reaches its level.
    order.wake_time = std::min(order.wake_time, situation.time + cycles * cycle);
    // A pause under a kept setup does not end the run.
    const bool starts = order.product != no_product && order.product != situation.running();
    if (starts && last != no_product) seen.products[last].runs += 1;
    if (starts && last != no_product) seen.products[last].peaks += situation.stock[last];
    if (starts) last = order.product;
    const SteppedLine::Step step = line.step(order, own.get());
    seen.time += step.duration;
    if (order.product != no_product) seen.products[order.product].made += step.made;
    for (int n = 0; n < plant.size(); ++n) {
      const double stock = line.situation().stock[n];
      seen.products[n].cost += line.costs()[n];
      seen.products[n].lowest = std::min(seen.products[n].lowest, stock);
      seen.products[n].stock_time += step.duration * std::max(0.0, stock);
    }
  }
  return seen;
}

}  // namespace

Strides Strides::around(const Plant& plant, const Policy& policy, std::uint64_t seed) {
  const Seen seen = watch(plant, policy, seed);
  const double cycle = typical_cycle_time(plant);
  const std::vector<double> ceilings = checked_ceilings(policy, plant);
  Strides plan;
  double run_rate = 0;
  std::vector<double> mean_stocks;
  for (int n = 0; n < plant.size(); ++n) {
    const Product& product = plant[n];
    const RunsSeen& own = seen.products[n];
    const double grain = plant.grain(n);
    const double mean = product.demand_mean;
    const bool regular = own.runs >= 3 && own.made > 0;
    const double lot = std::max(grain, regular ? own.made / own.runs : mean * cycle);
    const double spare = plant.lots() ? 1 : std::max(0.1, 1 - mean * product.unit_time);
    const double level =
        std::max({2 * grain, regular ? own.peaks / own.runs : std::min(ceilings[n], 2 * lot),
                  0.5 * spare * lot});
    run_rate += regular ? own.runs / seen.time : 0;
    plan.lots.push_back(lot);
    plan.levels.push_back(level);
    plan.caps.push_back(std::min({in_grains(plant, n, caps_over_levels * level + 4 * grain),
                                  plant.stock_limit(n), Plant::max_quantity}));
    plan.depths.push_back(plant.backorders() ? std::clamp(-own.lowest, grain, 5 * lot + level) : 0);
    plan.strides.push_back(std::max(
        grain, in_grains(plant, n, plant.lots() ? lot : std::min(lot, level) / strides_per_run)));
    plan.cost_rates.push_back(own.cost / seen.time);
    mean_stocks.push_back(own.stock_time / seen.time);
  }
  if (recovers_slowly(plant)) plan.usual_fullness = plan.fullness(mean_stocks);
  plan.run_time = std::min(run_rate > 0 ? 1 / run_rate : unlimited, 3 * cycle / plant.size());
  plan.idle_time = plan.run_time / idle_strides_per_run;
  plan.heeds_periods =
      plant.planned_in_periods() || (plant.periodic() && plan.run_time < strides_per_run);
  if (plant.lots()) plan.size_factors = {0.25, 0.45, 0.65, 0.85, 1.05, 1.3, 1.6, 2.1};
  return plan;
}

Strides Strides::of_epochs(const Plant& plant) {
  Strides plan{.run_time = typical_cycle_time(plant) / plant.size()};
  for (int n = 0; n < plant.size(); ++n) {
    const double limit = plant.stock_limit(n);
    plan.caps.push_back(std::isinf(limit) ? raised_cap(ample_cap(plant, n)) : limit);
  }
  plan.strides.assign(plant.size(), 1);
  return plan;
}

void Strides::shorten_for_periods(const Plant& plant) {
  constexpr double most_shortening = 4;
  if (!plant.planned_in_periods()) return;
  for (int n = 0; n < plant.size(); ++n) {
    const double wanted =
        std::clamp(std::sqrt(plant[n].demand_variance), strides[n] / most_shortening, strides[n]);
    strides[n] = std::max(plant.grain(n), in_grains(plant, n, wanted));
  }
}

bool Strides::epochs_suit(const Plant& plant) const {
  return !plant.periodic() && plant.whole_units() && !plant.lots() &&
         shop_floor_misfit(plant).empty() && plant.size() <= most_products_by_epochs &&
         std::ranges::max(levels) <= highest_level_by_epochs;
}

void Strides::shorten_to_epochs(const Plant& plant) {
  if (!plant.lots()) std::ranges::fill(strides, 1.0);
  idle_time = 0;
}

bool Strides::out_of_depth(std::span<const double> stock) const {
  for (int n = 0; n < products(); ++n) {
    if (stock[n] < -(1.5 * depths[n] + 0.5 * levels[n])) return true;
  }
  return false;
}

double Strides::fullness(std::span<const double> stock) const {
  double sum = 0;
  for (int n = 0; n < products(); ++n)
    sum += std::clamp(stock[n] / levels[n], 0.0, caps_over_levels);
  return sum / products();
}

bool Strides::run_down(std::span<const double> stock) const {
  return keeps_close() && fullness(stock) < run_down_share * usual_fullness;
}

bool Strides::allows(const Plant& plant, const Situation& situation, int product) const {
  const bool running = product == situation.running();
  if (caps[product] == 0 && !(plant.backorders() && plant[product].demand_mean > 0)) return false;
  if (plant.planned_in_periods()) {
    const double setup_time =
        running ? 0 : plant.setup_time(situation.setup, product) * plant.working_share();
    const double used = situation.time - std::floor(situation.time) + setup_time;
    const bool carries_over = setup_time > 0 && plant.spec().idle_keeps_setup;
    if (carries_over ? !fits_in_period(used)
                     : room_in_period(used, plant.spec().products[product].unit_time,
                                      plant.whole_units()) == 0)
      return false;
  }
  return situation.stock[product] < caps[product] ||
         (!running && !plant.lots() && plant.setup_time(situation.setup, product) > 0);
}

double Strides::quantity_of(int choice, const Plant& plant) const {
  const int product = product_of(choice);
  const double wanted = strides[product] * size_factors[(choice - 1) % sizes()];
  return std::max(plant.grain(product), in_grains(plant, product, wanted));
}

Order Strides::order_for(int choice, const Plant& plant, const Situation& situation,
                         std::vector<double>& wake_levels) const {
  const int product = product_of(choice);
  if (by_epochs() && product == no_product) return Order::idle();
  if (by_epochs() && !plant.lots()) {
    Order epoch = Order::one_epoch(product, situation.setup);
    if (!plant.whole_units()) epoch.up_to = caps[product];
    return epoch;
  }
  const double period_end = heeds_periods ? std::floor(situation.time) + 1 : unlimited;
  if (product == no_product) {
    // A customer who takes much of what is left is a reason to think again.
    wake_levels.resize(products());
    for (int n = 0; n < products(); ++n)
      wake_levels[n] = situation.stock[n] -
                       std::max(0.5 * plant.grain(n),
                                std::min(0.1 * levels[n],
                                         0.25 * std::abs(situation.stock[n]) + 0.02 * levels[n]));
    const bool until_period_end =
        plant.planned_in_periods() || situation.time + 1.3 * idle_time > period_end;
    return {.wake_levels = wake_levels,
            .wake_time = until_period_end ? period_end : situation.time + idle_time};
  }
  if (situation.stock[product] >= caps[product]) return Order::set_up(product);
  Order order = Order::make(product, quantity_of(choice, plant));
  order.up_to = caps[product];
  if (!plant.lots()) order.wake_time = period_end;
  return order;
}

int Strides::nearest_choice(const Order& order, const Plant& plant,
                            const Situation& situation) const {
  const int product = order.product;
  if (order.kind == Order::Kind::idle || !allows(plant, situation, product)) return 0;
  const double wanted = std::min(order.quantity, order.up_to - situation.stock[product]);
  const auto nearest = std::ranges::min_element(size_factors, {}, [&](double factor) {
    return std::abs(factor * strides[product] - std::min(wanted, Plant::max_quantity));
  });
  return choice(product, static_cast<int>(nearest - size_factors.begin()));
}

std::vector<int> whole_caps(const Strides& strides) {
  std::vector<int> caps(strides.caps.size());
  std::ranges::transform(strides.caps, caps.begin(),
                         [](double cap) { return static_cast<int>(std::ceil(cap)); });
  return caps;
}

bool idles_on(const Order& order, const Situation& situation) {
  if (order.kind != Order::Kind::idle || order.wake_levels.empty() ||
      situation.time >= order.wake_time - 1e-12 * situation.time)
    return false;
  return std::ranges::equal(situation.stock, order.wake_levels, std::greater());
}

StridePolicy::StridePolicy(const Plant& plant, Strides strides, const Policy* teacher)
    : plant_(std::make_shared<Plant>(plant)),
      strides_(std::make_shared<Strides>(std::move(strides))),
      teacher_(teacher != nullptr && (plant.backorders() || strides_->keeps_close())
                   ? teacher->clone()
                   : nullptr) {}

StridePolicy::StridePolicy(const StridePolicy& other)
    : plant_(other.plant_),
      strides_(other.strides_),
      teacher_(other.teacher_ ? other.teacher_->clone() : nullptr),
      wake_levels_(other.wake_levels_),
      idle_from_(other.idle_from_),
      idle_until_(other.idle_until_) {}

bool StridePolicy::has_memory() const {
  return !strides_->by_epochs() || (teacher_ && teacher_->has_memory());
}

std::vector<double> StridePolicy::stock_ceilings() const {
  std::vector<double> ceilings = strides_->caps;
  if (teacher_) {
    std::ranges::transform(ceilings, teacher_->stock_ceilings(), ceilings.begin(),
                           [](double own, double taught) { return std::max(own, taught); });
  }
  return ceilings;
}

Order StridePolicy::decide(const Situation& situation) {
  if (teacher_ &&
      (strides_->out_of_depth(situation.stock) || strides_->run_down(situation.stock))) {
    idle_until_ = 0;
    const Order taught = admissible(teacher_->decide(situation), *plant_, situation);
    return strides_->by_epochs() ? Order::one_epoch(taught.product, situation.setup) : taught;
  }
  const Order idling{.wake_levels = wake_levels_, .wake_time = idle_until_};
  if (situation.time > idle_from_ && idles_on(idling, situation)) return idling;
  const Order order = strides_->order_for(choose(situation), *plant_, situation, wake_levels_);
  idle_from_ = situation.time;
  idle_until_ = order.kind == Order::Kind::idle ? order.wake_time : 0;
  return order;
}

}  // namespace selsp
