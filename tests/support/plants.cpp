#include "support/plants.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <utility>

#include "selsp/core/random.hpp"
#include "selsp/formats/plant_tables.hpp"

namespace selsp::test {

std::filesystem::path bundled(const std::string& file_name) {
  return std::filesystem::path(SELSP_SOURCE_DIR) / "experiments" / "plants" / file_name;
}

Plant bundled_plant(const std::string& name) { return load_plant(bundled(name + ".toml")); }

double reference_cost(const std::string& table, const std::string& plant, int column) {
  std::ifstream file(bundled(table));
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(plant + ",")) continue;
    std::istringstream fields(line);
    std::string field;
    for (int i = 0; i <= column; ++i) std::getline(fields, field, ',');
    return std::stod(field);
  }
  throw std::out_of_range("no reference cost for " + plant);
}

Plant random_plant(std::uint64_t seed, int most_products, int highest_cap) {
  RandomStream random(StreamKey(seed, Purpose::design));
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, random.uniform());
  };
  const auto unless_one_in = [&](int count, double value) {
    return random.below(count) == 0 ? 0 : value;
  };
  const int count = 1 + random.below(most_products);
  const double load = between(0.2, 1.4);
  PlantSpec spec{.name = "random"};
  for (int n = 0; n < count; ++n) {
    const double mean = between(0.5, 4);
    const double unit_time = load / count / mean * between(0.6, 1.6);
    spec.products.push_back({.name = std::string(1, static_cast<char>('A' + n)),
                             .demand_mean = n == 0 ? mean : unless_one_in(12, mean),
                             .demand_variance = mean * (1 + unless_one_in(3, between(0.2, 4))),
                             .unit_time = unit_time,
                             .setup_time = unless_one_in(6, unit_time * between(0.5, 10)),
                             .setup_cost = unless_one_in(2, between(1, 20)),
                             .unit_cost = unless_one_in(2, between(0.2, 4)),
                             .holding_cost = between(0.3, 3),
                             .lost_sale_cost = between(8, 80),
                             .max_stock = 1 + random.below(highest_cap),
                             .initial_stock = 1.0 * random.below(2)});
  }
  for (ChangeoverMatrix* matrix : {&spec.changeover_time, &spec.changeover_cost}) {
    if (random.below(3) > 0) continue;
    matrix->assign(count, std::vector<double>(count));
    for (auto& row : *matrix)
      std::ranges::generate(row, [&] { return unless_one_in(6, between(0.1, 2)); });
  }
  return Plant(std::move(spec));
}

Plant random_switched_plant(std::uint64_t seed, bool markov, int most_products, int highest_cap) {
  const Plant base = random_plant(seed, most_products, highest_cap);
  RandomStream random(StreamKey(seed, Purpose::design).child(0));
  PlantSpec spec = base.spec();
  spec.idle_keeps_setup = random.below(2) == 0;
  spec.initial_setup = random.below(base.size() + 1) - 1;
  if (random.below(2) == 0) {
    spec.shortage = Shortage::backorder;
    for (Product& product : spec.products) {
      product.backorder_cost = std::exchange(product.lost_sale_cost, 0) / 5;
      product.unit_time *= std::min(1.0, 0.5 / base.load());
    }
  }
  if (markov) return Plant(spec);
  spec.delivery = static_cast<Delivery>(random.below(2));
  spec.demand = static_cast<DemandLaw>(random.below(4));
  if (spec.demand != DemandLaw::compound_poisson && spec.delivery == Delivery::unit &&
      base.size() > 1 && base[1].demand_mean > 0) {
    spec.joint_runs = {
        {{1, 0}, {2 * spec.products[1].unit_time, 1.3 * spec.products[0].unit_time}, 0.37, 5}};
    spec.products[0].max_stock = spec.products[1].max_stock = std::nullopt;
  }
  return Plant(spec);
}

Plant random_period_plant(std::uint64_t seed, bool whole_units, int most_products,
                          int highest_cap) {
  PlantSpec spec = random_switched_plant(seed, true, most_products, highest_cap).spec();
  RandomStream random(StreamKey(seed, Purpose::design).child(2));
  spec.timing = Timing::periods;
  spec.demand = whole_units ? DemandLaw::discrete : DemandLaw::lognormal;
  for (Product& product : spec.products) {
    product.unit_time = std::min(product.unit_time, 0.21);
    product.setup_time = std::fmod(product.setup_time, 0.25);
    if (!whole_units || product.demand_mean == 0 || random.below(2) == 0) continue;
    product.demand_weights = {random.uniform(), 1.0 * random.below(2), random.uniform(), 0, 0.1};
    product.unit_time =
        std::min(product.unit_time, 0.15 / static_cast<double>(spec.products.size()));
  }
  for (auto& row : spec.changeover_time) {
    for (double& time : row) time = std::fmod(time, 0.4);
  }
  return Plant(spec);
}

Plant on_shop_floor(const Plant& plant, std::uint64_t seed, bool with_limits) {
  RandomStream random(StreamKey(seed, Purpose::design).child(3));
  PlantSpec spec = plant.spec();
  const bool has_lot_rules =
      seed % 3 > 0 && spec.joint_runs.empty() && (with_limits || !plant.planned_in_periods());
  if (!has_lot_rules || seed % 3 == 1) spec.days_per_week = 1 + random.below(6);
  for (Product& product : spec.products) {
    product.unit_time *= spec.days_per_week / 7.0;
    if (!has_lot_rules) continue;
    const double unit = plant.whole_units() ? 1 : 0.7;
    const int most = plant.planned_in_periods() ? 2 : 5;
    product.min_lot = unit * random.below(most + 1);
    product.lot_multiple = unit * random.below(most);
    if (plant.planned_in_periods()) product.unit_time /= 2;
    product.max_stock = with_limits && product.max_stock
                            ? std::optional(std::max(*product.max_stock, 8))
                            : std::nullopt;
  }
  return Plant(spec);
}

RuleSettings random_settings(const Plant& plant, const Rule& rule, const RuleSettings& start,
                             std::uint64_t seed) {
  const SearchSpace space = rule.search_space(plant, start);
  RandomStream random(StreamKey(seed, Purpose::sampling));
  std::vector<double> point(space.least_steps.size());
  std::ranges::generate(point, [&] { return 2 * random.normal(); });
  return space.decode(point);
}

Plant reversed(const Plant& plant) {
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

}  // namespace selsp::test
