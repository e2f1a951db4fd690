#include "wide_plants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "selsp/core/random.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/plant/switches.hpp"

namespace selsp::audit {
namespace {

class PlantDrawer {
 public:
  explicit PlantDrawer(std::uint64_t seed) : random_(StreamKey(seed, Purpose::design).child(1)) {}

  PlantSpec draw() {
    small_ = one_in(2);
    wild_ = !small_ && one_in(5);
    const int count = small_ ? 1 + random_.below(3) : static_cast<int>(between(1, 31));
    draw_switches();
    const double cycle =
        is_periodic(spec_.demand) ? between(0.3, one_in(8) ? 1e4 : 300) : between(1e-3, 1e3);
    const double load = one_in(4) ? random_.uniform(0.9, 0.98) : random_.uniform(0.05, 0.9);
    const double money = between(1e-3, 1e3);
    const double largest_lot = small_ ? between(1, 60.0 / count) : between(1, 1e5);
    const double spread = std::array{2.0, 30.0, 1e4}[random_.below(3)];
    for (int n = 0; n < count; ++n)
      add_product(largest_lot / (n == 0 ? 1 : between(1, spread)), cycle, money);
    share_out_time(load, cycle);
    if (count > 1 && one_in(4)) add_changeovers();
    if (spec_.timing == Timing::periods) fit_into_periods();
    if (count > 1 && !has_whole_units(spec_.demand) && spec_.timing == Timing::continuous &&
        spec_.delivery == Delivery::unit && one_in(6))
      add_joint_run();
    if (one_in(small_ ? 25 : 12)) spec_.horizon = std::ceil(cycle * between(1, 50));
    return spec_;
  }

 private:
  bool one_in(int count) { return random_.below(count) == 0; }
  double between(double low, double high) { return low * std::pow(high / low, random_.uniform()); }

  void draw_switches() {
    if (one_in(3)) spec_.shortage = Shortage::backorder;
    spec_.idle_keeps_setup = one_in(3);
    if (one_in(8)) {
      spec_.timing = Timing::periods;
      spec_.demand = one_in(4) ? DemandLaw::lognormal : DemandLaw::discrete;
      targets_ = one_in(8);
      return;
    }
    if (small_ && one_in(2)) {
      random_times_ = one_in(3);
      return;
    }
    if (one_in(3)) spec_.delivery = Delivery::lot;
    if (!one_in(3))
      spec_.demand =
          static_cast<DemandLaw>(random_.below(static_cast<int>(words_for(DemandLaw{}).size())));
    random_times_ = one_in(4);
    targets_ = one_in(4);
  }

  void add_product(double lot, double cycle, double money) {
    Product product{.name = fmt::format("P{:02}", spec_.products.size() + 1),
                    .demand_mean = lot / cycle};
    product.holding_cost = money / (std::max(lot, 1.0) * cycle) * between(0.1, 10);
    const double cycle_holding = product.holding_cost * cycle;
    product.setup_cost = one_in(3) ? 0 : cycle_holding * lot * between(0.02, 1);
    double shortage_cost = cycle_holding * between(0.5, 300);
    product.unit_cost = one_in(3) ? shortage_cost * between(0.01, 1.2) : 0;
    if (wild_) {
      for (double* cost : {&product.holding_cost, &product.setup_cost, &shortage_cost})
        *cost = between(1e-3, 1e3);
    }
    if (targets_ && !one_in(5)) {
      const bool by_lots = spec_.delivery == Delivery::lot && one_in(4);
      (by_lots ? product.cycle_service : product.fill_rate) = 1 - between(0.005, 0.2);
    } else if (spec_.shortage == Shortage::backorder) {
      product.backorder_cost = wild_ ? shortage_cost : product.holding_cost * between(0.5, 100);
    } else {
      product.lost_sale_cost = shortage_cost;
    }
    add_demand(product, lot);
    if (random_times_) {
      product.setup_time_cv = one_in(2) ? 1 : between(0.1, 2);
      product.unit_time_cv = one_in(2) ? 1 : between(0.1, 2);
    }
    if (one_in(6)) product.max_stock = static_cast<int>(lot * between(0.5, 4) + 1);
    spec_.products.push_back(std::move(product));
  }

  void add_demand(Product& product, double lot) {
    const double mean = product.demand_mean;
    if (is_periodic(spec_.demand)) {
      product.demand_variance = std::pow(mean * between(0.03, 2), 2);
      for (int period = 0; spec_.demand == DemandLaw::history && period < 60; ++period)
        product.demand_history.push_back(period % 7 == 6 ? 0 : mean * random_.gamma(2) / 2);
      if (spec_.demand == DemandLaw::discrete) make_discrete(product);
      return;
    }
    const double order_size = std::max(1.0, lot / between(3, small_ ? 30 : 3000));
    product.demand_variance = mean * (one_in(3) && lot < 3000 ? 1 : order_size * between(1, 3));
    if (spec_.demand != DemandLaw::compound_renewal) return;
    product.interarrival_cv = between(0.1, 2);
    product.order_size_cv = between(0.1, 2);
  }

  void make_discrete(Product& product) {
    const double mean = product.demand_mean;
    product.demand_variance =
        one_in(2) ? mean : std::clamp(product.demand_variance, mean, 1000 * mean);
    if (mean < 0.5 || mean > 100 || one_in(2)) return;
    product.demand_weights.resize(static_cast<std::size_t>(2 * mean + 2));
    for (double& weight : product.demand_weights) weight = one_in(3) ? 0 : random_.uniform();
    product.demand_weights.back() = 0.1;
  }

  /// Each setup and unit, and under backorders each product's mean demand.
  void fit_into_periods() {
    const Plant shape = plant_without_times();
    for (int n = 0; n < shape.size(); ++n) {
      Product& product = spec_.products[n];
      product.setup_time = std::min(product.setup_time, random_.uniform(0.1, 0.4));
      product.unit_time = std::min(product.unit_time, 0.55 / (shape[n].demand_mean + 1));
    }
    for (auto& row : spec_.changeover_time) {
      for (double& time : row) time = std::min(time, random_.uniform(0.1, 0.4));
    }
  }

  void share_out_time(double load, double cycle) {
    const Plant shape = plant_without_times();
    std::vector<double> shares;
    for (const Product& product : shape.products())
      shares.push_back(std::sqrt(product.demand_mean) * between(0.3, 3));
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    const double setup_time = cycle * (1 - load) / shape.size() * between(0.01, 1.5);
    for (int n = 0; n < shape.size(); ++n) {
      Product& product = spec_.products[n];
      product.unit_time = load * shares[n] / total / shape[n].demand_mean;
      product.setup_time = wild_ ? cycle * between(1e-5, 10) : setup_time * between(0.3, 3);
      if (one_in(8)) product.setup_time = 0;
    }
  }

  /// For the means of demand as it is drawn.
  [[nodiscard]] Plant plant_without_times() const {
    PlantSpec spec = spec_;
    spec.timing = Timing::continuous;
    for (Product& product : spec.products) product.unit_time = 1e-15;
    return Plant(std::move(spec));
  }

  void add_changeovers() {
    for (std::size_t from = 0; from < spec_.products.size(); ++from) {
      std::vector<double>& times = spec_.changeover_time.emplace_back();
      std::vector<double>& costs = spec_.changeover_cost.emplace_back();
      for (const Product& to : spec_.products) {
        times.push_back(to.setup_time * between(0.3, 1.5));
        costs.push_back(to.setup_cost * between(0.3, 1.5));
      }
    }
  }

  void add_joint_run() {
    Product& first = spec_.products[0];
    Product& second = spec_.products[1];
    first.max_stock = second.max_stock = std::nullopt;
    spec_.joint_runs.push_back({{0, 1},
                                {first.unit_time * between(1, 2), second.unit_time * between(1, 2)},
                                first.setup_time + second.setup_time / 2,
                                first.setup_cost + second.setup_cost / 2});
  }

  RandomStream random_;
  PlantSpec spec_{.name = "wide"};
  bool small_ = false;
  bool wild_ = false;  ///< Its costs and times are drawn without regard to each other.
  bool random_times_ = false;
  bool targets_ = false;
};

void scale(ChangeoverMatrix& matrix, double factor) {
  for (auto& row : matrix) {
    for (double& entry : row) entry *= factor;
  }
}

}  // namespace

Plant wide_plant(std::uint64_t seed) { return Plant(PlantDrawer(seed).draw()); }

Plant in_longer_time_units(const Plant& plant, double factor) {
  PlantSpec spec = plant.spec();
  for (Product& p : spec.products) {
    for (double* rate : {&p.demand_mean, &p.demand_variance, &p.holding_cost, &p.backorder_cost})
      *rate *= factor;
    p.unit_time /= factor;
    p.setup_time /= factor;
  }
  scale(spec.changeover_time, 1 / factor);
  for (JointRun& run : spec.joint_runs) {
    for (double* time : {&run.unit_times[0], &run.unit_times[1], &run.setup_time}) *time /= factor;
  }
  if (spec.horizon) *spec.horizon /= factor;
  return Plant(std::move(spec));
}

Plant in_other_currency(const Plant& plant, double rate) {
  PlantSpec spec = plant.spec();
  for (Product& p : spec.products) {
    for (double* cost :
         {&p.setup_cost, &p.unit_cost, &p.holding_cost, &p.lost_sale_cost, &p.backorder_cost})
      *cost *= rate;
  }
  scale(spec.changeover_cost, rate);
  for (JointRun& run : spec.joint_runs) run.setup_cost *= rate;
  return Plant(std::move(spec));
}

Plant with_initial_stocks(const Plant& plant) {
  PlantSpec spec = plant.spec();
  for (int n = 0; n < plant.size(); ++n) {
    const bool owed = plant.backorders() && n % 2 == 1;
    spec.products[n].initial_stock = owed ? -1e5 : std::min(1e6, plant.stock_limit(n));
  }
  return Plant(std::move(spec));
}

Plant in_reverse_order(const Plant& plant) {
  PlantSpec spec = plant.spec();
  std::ranges::reverse(spec.products);
  if (spec.initial_setup != no_product) spec.initial_setup = plant.size() - 1 - spec.initial_setup;
  for (JointRun& run : spec.joint_runs) {
    for (int& n : run.products) n = plant.size() - 1 - n;
  }
  for (ChangeoverMatrix* matrix : {&spec.changeover_time, &spec.changeover_cost}) {
    std::ranges::reverse(*matrix);
    for (auto& row : *matrix) std::ranges::reverse(row);
  }
  return Plant(std::move(spec));
}

Plant with_bystander(const Plant& plant, bool with_demand) {
  PlantSpec spec = plant.spec();
  Product bystander = spec.products.front();
  bystander.name = "bystander";
  bystander.lost_sale_cost = bystander.backorder_cost = bystander.initial_stock = 0;
  bystander.fill_rate = bystander.cycle_service = std::nullopt;
  bystander.setup_time = 0;  // or setting it up would be a new way to wait
  if (plant.backorders() || !with_demand) {
    bystander.demand_mean = bystander.demand_variance = 0;
    std::ranges::fill(bystander.demand_history, 0.0);
    bystander.demand_weights.clear();
  }
  spec.products.push_back(std::move(bystander));
  for (ChangeoverMatrix* matrix : {&spec.changeover_time, &spec.changeover_cost}) {
    if (matrix->empty()) continue;
    // So long and dear that passing through it is no short cut.
    double most = 0;
    for (const auto& row : *matrix) most = std::max(most, std::ranges::max(row));
    for (auto& row : *matrix) row.push_back(0);
    matrix->emplace_back(spec.products.size(), most);
  }
  return Plant(std::move(spec));
}

}  // namespace selsp::audit
