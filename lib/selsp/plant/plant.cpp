#include "selsp/plant/plant.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <tuple>

#include "selsp/core/statistics.hpp"
#include "selsp/core/text.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/plant/discrete_demand.hpp"
#include "selsp/plant/lot_sizes.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/plant/time_units.hpp"
#include "selsp/plant/validation.hpp"

namespace selsp {
namespace {

double find_grain(const Product& product, DemandLaw law) {
  if (has_whole_units(law) || product.demand_mean == 0) return 1;
  const double order_size = product.demand_mean / order_rate(product, law);
  return std::min(1.0, std::pow(10.0, std::floor(std::log10(order_size) + 1e-9) - 1));
}

/// A joint run's figures by the names of its products.
auto named_joint_runs(const Plant& plant) {
  std::set<std::tuple<std::string, double, std::string, double, double>> runs;
  for (const JointRun& run : plant.spec().joint_runs) {
    for (const int n : run.products) {
      runs.emplace(plant[n].name, run.unit_times[run.place_of(n)], plant[run.partner_of(n)].name,
                   run.setup_time, run.setup_cost);
    }
  }
  return runs;
}

auto switches_of(const Plant& plant) {
  const PlantSpec& spec = plant.spec();
  return std::tuple(spec.shortage, spec.delivery, spec.demand, spec.timing, spec.idle_keeps_setup,
                    spec.horizon, spec.days_per_week, plant.week_length(),
                    spec.initial_setup == no_product ? "" : plant[spec.initial_setup].name,
                    named_joint_runs(plant));
}

}  // namespace

Plant::Plant(PlantSpec spec) : spec_(std::move(spec)), periodic_(is_periodic(spec_.demand)) {
  for (Product& product : spec_.products) {
    if (!product.demand_weights.empty()) {
      const Moments moments = moments_of_weights(product.demand_weights);
      product.demand_mean = moments.mean;
      product.demand_variance = moments.variance < 1e-15 ? 0 : moments.variance;
    }
    if (spec_.demand != DemandLaw::history || product.demand_history.size() < 2) continue;
    const auto [mean, variance] = sample_moments(product.demand_history);
    product.demand_mean = mean;
    product.demand_variance = variance < 1e-15 ? 0 : variance;
  }
  validate(spec_);
  working_share_ = spec_.days_per_week / 7.0;
  time_stretch_ = selsp::time_stretch(spec_);
  if (rests()) week_length_ = 7 * day_length(spec_).value_or(1);
  for (const Product& product : spec_.products) {
    const double cap =
        product.max_stock ? *product.max_stock : std::numeric_limits<double>::infinity();
    products_.push_back(as_drawn(product, spec_.demand));
    products_.back().unit_time *= time_stretch_;
    products_.back().setup_time *= time_stretch_;
    stock_limits_.push_back(product.demand_mean > 0 ? cap : 0);
    grains_.push_back(find_grain(product, spec_.demand));
    by_name_.push_back(static_cast<int>(by_name_.size()));
  }
  std::ranges::sort(by_name_, {},
                    [&](int n) -> const std::string& { return spec_.products[n].name; });
}

std::vector<std::string> Plant::product_names() const {
  std::vector<std::string> names;
  for (const Product& product : products()) names.push_back(product.name);
  return names;
}

std::vector<double> Plant::initial_stocks() const {
  std::vector<double> stocks;
  for (const Product& product : products()) stocks.push_back(product.initial_stock);
  return stocks;
}

std::vector<double> Plant::dead_stocks() const {
  std::vector<double> stocks;
  for (const Product& product : products()) stocks.push_back(dead_stock(product));
  return stocks;
}

int Plant::index_of(const std::string& name) const {
  const auto found = std::ranges::find(products(), name, &Product::name);
  if (found != products().end()) return static_cast<int>(found - products().begin());
  throw InputError(
      fmt::format("the plant has no product '{}'; {}", name, suggestion(name, product_names())));
}

double Plant::load() const {
  double load = 0;
  for (const Product& product : products()) load += product.demand_mean * product.unit_time;
  return load;
}

bool Plant::has_lot_rules() const { return std::ranges::any_of(products(), has_lot_rule); }

bool Plant::has_targets() const {
  return std::ranges::any_of(products(),
                             [](const Product& product) { return product.target().has_value(); });
}

bool Plant::has_random_times() const {
  return std::ranges::any_of(products(),
                             [](const Product& p) { return p.setup_time_cv + p.unit_time_cv > 0; });
}

bool same_problem(const Plant& first, const Plant& second) {
  if (switches_of(first) != switches_of(second)) return false;
  if (!std::ranges::is_permutation(first.products(), second.products())) return false;
  std::vector<int> place;
  for (const Product& product : first.products()) place.push_back(second.index_of(product.name));
  for (int from = 0; from < first.size(); ++from) {
    for (int to = 0; to < first.size(); ++to) {
      if (from == to && !first.lots()) continue;
      if (first.setup_time(from, to) != second.setup_time(place[from], place[to]) ||
          first.setup_cost(from, to) != second.setup_cost(place[from], place[to])) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace selsp
