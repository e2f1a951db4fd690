#include "selsp/exact/block.hpp"

#include <algorithm>
#include <set>

#include "selsp/exact/beyond_limits.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/solve.hpp"

namespace selsp {
namespace {

constexpr double tolerance = 2e-4;
constexpr int most_sweeps = 2000;
/// Multiplications per sweep: a block is solved many times over, so it must take milliseconds.
constexpr double most_work = 1.5e8;

double work(const std::vector<int>& caps, std::size_t entries) {
  double levels = 0;
  for (const int cap : caps) levels += cap + 1.0;
  const double cells = StockLimits{caps}.count_states() / static_cast<double>(caps.size() + 1);
  // One product's matrices are applied to a single vector, at the speed of memory.
  return cells * levels * static_cast<double>(caps.size() + entries) * (caps.size() == 1 ? 10 : 1);
}

/// Over all stocks that the plant allows.
double uncapped_bound(const FactoredModel& model, const IterationResult& result) {
  double lower = result.least_rate;
  for (int n = 0; n < model.grid().products(); ++n) {
    if (model.grid().caps()[n] < model.model().plant().stock_limit(n))
      lower = std::min(lower, rate_beyond_cap(model, result.values, n));
  }
  return lower;
}

}  // namespace

Block::Block(const Plant& plant, std::vector<int> products)
    : plant_(&plant), products_(std::move(products)) {}

Plant Block::priced_plant(double price) const {
  PlantSpec spec{.idle_keeps_setup = plant_->spec().idle_keeps_setup};
  for (const int from : products_) {
    Product& product = spec.products.emplace_back((*plant_)[from]);
    product.setup_cost += price * product.setup_time;
    product.unit_cost += price * product.unit_time;
    spec.changeover_time.emplace_back();
    spec.changeover_cost.emplace_back();
    for (const int to : products_) {
      const double time = plant_->setup_time(from, to);
      spec.changeover_time.back().push_back(time);
      spec.changeover_cost.back().push_back(plant_->setup_cost(from, to) + price * time);
    }
  }
  return Plant(std::move(spec));
}

// The machine can be taken away at any moment, and come back idle or from any other product.
std::vector<MarkovModel::Entry> Block::entries(double price) const {
  // One that has no demand and takes no time to set up is never set up.
  const auto takes_machine = [&](int other) {
    if (std::ranges::find(products_, other) != products_.end()) return false;
    bool timed_setup = false;
    for (int from = no_product; from < plant_->size(); ++from)
      timed_setup |= from != other && plant_->setup_time(from, other) > 0;
    return timed_setup || (*plant_)[other].demand_mean > 0;
  };
  if (std::ranges::none_of(plant_->by_name(), takes_machine)) return {};
  std::set<MarkovModel::Entry> distinct;
  for (int from = no_product; from < plant_->size(); ++from) {
    if (from != no_product && !takes_machine(from)) continue;
    for (int n = 0; n < std::ssize(products_); ++n) {
      const double time = plant_->setup_time(from, products_[n]);
      distinct.insert({n, time, plant_->setup_cost(from, products_[n]) + price * time});
    }
  }
  return {distinct.begin(), distinct.end()};
}

std::optional<double> Block::model_bound(double price, const ProgressCallback& progress) {
  const Plant priced = priced_plant(price);
  const auto extra = entries(price);
  std::vector<int> caps(priced.size());
  for (int n = 0; n < priced.size(); ++n) caps[n] = ample_cap(priced, n);
  for (std::size_t n = 0; n < caps_.size(); ++n) caps[n] = std::max(caps[n], caps_[n]);

  std::optional<double> best;
  while (work(caps, extra.size()) <= most_work) {
    const MarkovModel model(priced, {caps}, extra);
    if (!values_.empty()) values_ = extended(values_, StockGrid({caps_}), model.grid());
    const FactoredModel factored(model);
    IterationResult result =
        iterate(factored, {.values = std::move(values_), .cost = cost_},
                {.tolerance = tolerance, .max_sweeps = most_sweeps, .progress = progress});
    best = std::max(best.value_or(0), uncapped_bound(factored, result));
    values_ = std::move(result.values);
    cost_ = result.bounds.cost();
    caps_ = caps;
    // Caps that bind show as a certificate that fails above them.
    if (!result.bounds.converged() || *best >= (1 - 5 * tolerance) * result.bounds.lower) break;
    for (int n = 0; n < priced.size(); ++n) {
      caps[n] = static_cast<int>(std::min<double>(raised_cap(caps[n]), priced.stock_limit(n)));
    }
  }
  return best;
}

double Block::lower_bound(double price, const ProgressCallback& progress) {
  double plain = 0;
  bool can_model = true;
  for (const int n : products_) {
    const Product& product = (*plant_)[n];
    plain += product.demand_mean *
             std::min(product.lost_sale_cost, product.unit_cost + price * product.unit_time);
    if (product.demand_mean == 0) plain += product.holding_cost * product.initial_stock;
    can_model &= product.demand_mean > 0 && (product.holding_cost > 0 || product.max_stock);
  }
  const std::optional<double> bound = can_model ? model_bound(price, progress) : std::nullopt;
  modelled_ = bound.has_value();
  return std::max(plain, bound.value_or(0));
}

}  // namespace selsp
