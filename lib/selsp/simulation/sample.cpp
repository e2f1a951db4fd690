#include "selsp/simulation/sample.hpp"

#include <algorithm>
#include <cmath>

namespace selsp {
namespace {

/// Student's interval needs about so many replications that saw an event.
constexpr int enough_events = 10;
/// What was never seen happens at most so often in that time, at 95 %.
constexpr double rule_of_three = 3;

/// About how many units a stock-out leaves short.
double shortage_size(const Plant& plant, const Product& product) {
  if (!plant.periodic()) return product.demand_mean / order_rate(product, plant.spec().demand);
  // Where most periods have no demand, one that has some has far more than the deviation.
  return std::max({std::sqrt(product.demand_variance),
                   product.demand_variance / product.demand_mean, plant.whole_units() ? 1.0 : 0.0});
}

}  // namespace

void Sample::add(const Replication& replication) {
  abandoned_ |= replication.abandoned;
  if (replication.abandoned) return;
  const Tally& tally = replication.tally;
  total_ += tally;
  work_ += replication.work;
  costs_.push_back(cost_rates(*plant_, tally).total());
  cost_change_.add(costs_.back() - replication.first_half_cost);
  for (int n = 0; n < plant_->size(); ++n) {
    ProductSample& product = products_[n];
    product.shortages.add(tally.products[n].short_units, tally.products[n].demanded);
    product.late_lots.add(tally.products[n].late_lots, tally.products[n].lots);
    product.replications_short += tally.products[n].short_units > 0 ? 1 : 0;
  }
  for (std::size_t n = 0; n < replication.stocks.size(); ++n) {
    StockSample& stock = stocks_[n];
    const StockPath& path = replication.stocks[n];
    for (const auto part :
         {&StockPath::after_least_warm_up, &StockPath::squares, &StockPath::lag_products})
      stock.sums.*part += path.*part;
    stock.sums.lowest = std::min(stock.sums.lowest, path.lowest);
    stock.sums.highest = std::max(stock.sums.highest, path.highest);
    stock.whole_change.add(path.end - path.start);
    stock.late_change.add(path.end - path.middle);
  }
}

// Where shortages are dear and rare, replications that happen to see none agree closely, and are
// all too cheap.
void Sample::allow_for_unseen_shortages(int index, SimulationResult& result) const {
  const Product& product = (*plant_)[index];
  const Tally::PerProduct& tally = total_.products[index];
  const int events = products_[index].replications_short;
  if (product.demand_mean == 0 || events >= std::min<double>(enough_events, count())) return;
  const double seen = std::max(1, events);
  const double units = std::max(shortage_size(*plant_, product), tally.short_units / seen);
  const double wait =
      std::max(product.setup_time + units * product.unit_time, plant_->periodic() ? 1.0 : 0.0);
  const double backlog_time = std::max(units * wait, tally.backlog_time / seen);
  const double cost = product.lost_sale_cost * units + product.backorder_cost * backlog_time;
  result.unseen_cost = std::hypot(result.unseen_cost, rule_of_three * cost / total_.time);

  ProductService& service = result.performance.products[index];
  const auto widen = [](Estimate& share, double one_event) {
    share.half_width = std::min(1.0, std::hypot(share.half_width, rule_of_three * one_event));
  };
  widen(service.fill_rate, units / (product.demand_mean * total_.time));
  if (service.cycle_service && units > 0)
    widen(*service.cycle_service, 1 / std::max(1.0, tally.lots));
}

SimulationResult Sample::result() const {
  SimulationResult result{.performance = summarise(*plant_, total_), .replication_costs = costs_};
  const double student = student_factor(count());
  for (int n = 0; n < plant_->size(); ++n) {
    ProductService& service = result.performance.products[n];
    service.fill_rate.half_width = student * products_[n].shortages.standard_error();
    if (service.cycle_service)
      service.cycle_service->half_width = student * products_[n].late_lots.standard_error();
    allow_for_unseen_shortages(n, result);
  }
  Estimate& cost = result.performance.cost = estimate_mean(costs_);
  cost.half_width = std::hypot(cost.half_width, result.unseen_cost);
  return result;
}

}  // namespace selsp
