#include "selsp/bound/block.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "selsp/core/error.hpp"
#include "selsp/exact/beyond_limits.hpp"
#include "selsp/exact/choice.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/exact/solve.hpp"

namespace selsp {
namespace {

constexpr double block_tolerance = 5e-4;
/// A model of the largest size gets the first, and a smaller one more, up to the second.
constexpr double least_block_sweeps = 300;
constexpr double most_block_sweeps = 2000;

double work_of(const Plant& plant, const StockLimits& limits, std::size_t entries) {
  return limits.count_states() * (links_per_state(plant, limits) + 100) *
         static_cast<double>(plant.size() + entries) / (plant.size() + 1);
}

}  // namespace

Block::Block(const Plant& plant, std::vector<int> products, double most_work)
    : plant_(&plant), products_(std::move(products)), most_work_(most_work) {}

Plant Block::priced_plant() const {
  PlantSpec spec{.shortage = plant_->spec().shortage,
                 .idle_keeps_setup = plant_->spec().idle_keeps_setup};
  for (std::size_t n = 0; n < products_.size(); ++n) {
    Product& product = spec.products.emplace_back((*plant_)[products_[n]]);
    product.setup_cost += price_ * product.setup_time;
    product.unit_cost += price_ * product.unit_time;
    for (double* cost : {&product.setup_cost, &product.unit_cost, &product.holding_cost,
                         &product.lost_sale_cost, &product.backorder_cost})
      *cost *= shares_[n];
    spec.changeover_time.emplace_back();
    spec.changeover_cost.emplace_back();
    for (std::size_t to = 0; to < products_.size(); ++to) {
      const double time = plant_->setup_time(products_[n], products_[to]);
      spec.changeover_time.back().push_back(time);
      spec.changeover_cost.back().push_back(
          shares_[to] * (plant_->setup_cost(products_[n], products_[to]) + price_ * time));
    }
  }
  return Plant(std::move(spec));
}

// The machine can be taken away at any moment, and come back idle or from any other product.
std::vector<MarkovModel::Entry> Block::entries() const {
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
      distinct.insert(
          {n, time, shares_[n] * (plant_->setup_cost(from, products_[n]) + price_ * time)});
    }
  }
  return {distinct.begin(), distinct.end()};
}

double Block::bound_within(const Plant& priced, const std::vector<MarkovModel::Entry>& extra,
                           StockLimits& limits, const ProgressCallback& progress) {
  const MarkovModel model(priced, limits, extra);
  if (!values_.empty()) values_ = extended(values_, StockGrid(limits_), model.grid());
  Prices prices = with_cheap_overflow(model);
  prices.surcharges = surcharges_;
  const FactoredModel factored(model, std::move(prices));
  sweep_work_ = work_of(priced, limits, extra.size());
  const double sweeps = least_block_sweeps * std::sqrt(most_work_ / sweep_work_);
  IterationResult result =
      iterate(factored, {.values = std::move(values_), .cost = cost_},
              {.tolerance = block_tolerance,
               .max_sweeps = static_cast<int>(std::min(most_block_sweeps, sweeps)),
               .progress = progress});
  work_done_ += sweep_work_ * result.bounds.sweeps;
  if (!surcharges_.empty()) use_ = sampled_use(factored, result);

  // Limits that bind show as a certificate that fails beyond them.
  double lower = result.least_rate;
  const double needed = result.bounds.converged() ? (1 - 5 * block_tolerance) * lower : 0;
  for (int n = 0; n < priced.size(); ++n) {
    if (limits.backlog(n) > 0 && priced[n].backorder_cost * limits.backlog(n) < 1.2 * needed)
      limits.backlogs[n] = 2 * limits.backlogs[n];
    if (limits.caps[n] >= priced.stock_limit(n)) continue;
    const double rate = rate_beyond_cap(factored, result.values, n);
    lower = std::min(lower, rate);
    if (rate < needed && needed > 0)
      limits.caps[n] =
          static_cast<int>(std::min<double>(raised_cap(limits.caps[n]), priced.stock_limit(n)));
  }
  lower -= overflow_allowance(factored, result.values);
  limits_ = model.grid().limits();
  values_ = std::move(result.values);
  cost_ = result.bounds.cost();
  return lower;
}

std::optional<double> Block::solve(const ProgressCallback& progress) try {
  const Plant priced = priced_plant();
  const auto extra = entries();
  StockLimits limits = limits_;
  if (limits.caps.empty()) {
    limits.backlogs = backlog_limits(priced, 4);
    for (int n = 0; n < priced.size(); ++n) limits.caps.push_back(ample_cap(priced, n));
  }
  for (std::size_t n = 0; n < surcharges_.size() && priced.backorders(); ++n)
    limits.backlogs[n] = std::max(limits.backlogs[n], -surcharges_[n].idle.knots.front());
  std::optional<double> bound;
  while (work_of(priced, limits, extra.size()) <= most_work_) {
    bound = std::max(bound.value_or(0), bound_within(priced, extra, limits, progress));
    if (limits == limits_) break;
  }
  return bound;
} catch (const InputError&) {
  return std::nullopt;  // a random time too long to model, or a price beyond what a plant may hold
}

double Block::lower_bound(double price, const std::vector<double>& shares,
                          const ProgressCallback& progress) {
  if (price == price_ && shares == shares_ && surcharges_.empty()) return bound_;
  price_ = price;
  shares_ = shares;
  surcharges_.clear();
  bound_ = solve(progress).value_or(0);
  return bound_;
}

double Block::lower_bound(std::vector<Surcharge> surcharges, const std::vector<double>& shares,
                          const ProgressCallback& progress) {
  // The solver takes no cost to be negative, so all rates are lifted and the lift taken off again.
  double lifts = 0;
  for (auto& [idle, waiting, served] : surcharges) {
    double lift = 0;
    for (const StockCurve* curve : {&idle, &waiting, &served})
      lift = std::max(lift, -std::ranges::min(curve->rates));
    for (StockCurve* curve : {&idle, &waiting, &served}) *curve = curve->scaled(1, lift);
    lifts += lift;
  }
  price_ = 0;
  shares_ = shares;
  surcharges_ = std::move(surcharges);
  return solve(progress).value_or(-infinity) - lifts;
}

}  // namespace selsp
