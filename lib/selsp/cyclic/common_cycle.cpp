#include "selsp/cyclic/common_cycle.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/statistics.hpp"
#include "selsp/cyclic/tour.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// Sums over one round of some products.
struct Round {
  double setup_time = 0;
  double setup_cost = 0;
  double load = 0;
  double holding_slope = 0;  ///< Twice the cycle stock's cost per time unit of cycle.
  double margin = 0;         ///< What selling all demand saves, per time unit.
};

std::vector<int> products_worth_making(const Plant& plant) {
  std::vector<int> made;
  for (int n = 0; n < plant.size(); ++n) {
    if (worth_making(plant, n)) made.push_back(n);
  }
  return made;
}

/// What selling a unit saves. Demand that must be served counts as very dear to lose.
double margin_of(const Product& product) {
  if (product.lost_sale_cost > 0) return product.lost_sale_cost - product.unit_cost;
  return 1e4 * product.holding_cost *
         (product.setup_time + product.unit_time + 1 / product.demand_mean);
}

Round one_round(const Plant& plant, const std::vector<int>& made) {
  Round round;
  int previous = made.size() > 1 ? made.back() : no_product;
  for (const int n : made) {
    const Product& product = plant[n];
    const double load = product.demand_mean * product.unit_time;
    round.setup_time += plant.setup_time(previous, n);
    round.setup_cost += plant.setup_cost(previous, n);
    round.load += load;
    round.holding_slope += product.holding_cost * product.demand_mean * std::max(0.05, 1 - load);
    round.margin += margin_of(product) * product.demand_mean;
    previous = n;
  }
  return round;
}

/// The cycle of the economic order quantity. Where stock is free, one that makes setups negligible.
double economic_cycle(const Round& round, double setup_cost) {
  constexpr double negligible_share = 1e-3;
  if (round.margin == 0) return 0;
  if (round.holding_slope == 0) return setup_cost / (negligible_share * round.margin);
  return std::sqrt(2 * setup_cost / round.holding_slope);
}

/// The cycle when setup time is priced at the sales that it displaces. No longer one can pay.
double overloaded_cycle(const Round& round) {
  if (round.margin == 0) return 0;
  const double displaced = round.setup_time * round.margin / round.load;
  return std::max(2 * round.setup_time, economic_cycle(round, round.setup_cost + displaced));
}

double cycle_time_of(const Plant& plant, const Round& round) {
  const double time = round.load < 1 ? std::max(economic_cycle(round, round.setup_cost),
                                                round.setup_time / (1 - round.load))
                                     : overloaded_cycle(round);
  return time > 0 ? time : 1 / total_order_rate(plant);
}

}  // namespace

bool worth_making(const Plant& plant, int product) {
  if (plant.backorders() || plant[product].target()) return plant[product].demand_mean > 0;
  return plant.stock_limit(product) > 0 && plant[product].lost_sale_cost > plant[product].unit_cost;
}

std::vector<int> production_order(const Plant& plant, std::vector<int> products) {
  const Round round = one_round(plant, products);
  const double price =
      round.holding_slope * cycle_time_of(plant, round) / (2 * std::max(0.05, 1 - round.load));
  return cheapest_tour(plant, std::move(products), price > 0 ? price : 1);
}

std::vector<int> production_order(const Plant& plant) {
  return production_order(plant, products_worth_making(plant));
}

double common_cycle_time(const Plant& plant) {
  return cycle_time_of(plant, one_round(plant, production_order(plant)));
}

double safety_stock(const Product& product, double cycle_time) {
  const double shortage_cost = product.lost_sale_cost + product.backorder_cost * cycle_time;
  if (shortage_cost == 0 && !product.target()) return 0;
  const double service = product.target().value_or(
      shortage_cost / (shortage_cost + product.holding_cost * cycle_time + 1e-300));
  return normal_quantile(std::clamp(service, 1e-6, 1 - 1e-6)) *
         std::sqrt(product.demand_variance * cycle_time);
}

double typical_cycle_time(const Plant& plant) {
  std::vector<int> made = plant.by_name();
  std::erase_if(made, [&](int n) { return !worth_making(plant, n); });
  const Round round = one_round(plant, made);
  double time = cycle_time_of(plant, round);
  if (!plant.backorders()) {  // sales can be given up, which a shorter cycle or a full store may do
    double longest_cover = 0;
    for (const int n : made)
      longest_cover = std::max(longest_cover, plant.stock_limit(n) / plant[n].demand_mean);
    time = std::min({time, overloaded_cycle(round), longest_cover});
  }
  return std::max(time, round.setup_time) + plant.size() / total_order_rate(plant);
}

double shortest_cycle_time(const Plant& plant, int product) {
  Round round = one_round(plant, {product});
  for (int from = 0; from < plant.size(); ++from) {
    if (from == product && !plant.lots()) continue;
    round.setup_time = std::min(round.setup_time, plant.setup_time(from, product));
    round.setup_cost = std::min(round.setup_cost, plant.setup_cost(from, product));
  }
  if (plant.spec().idle_keeps_setup && plant.size() == 1 && !plant.lots()) return 0;
  return std::min(std::max(economic_cycle(round, round.setup_cost), round.setup_time),
                  plant.stock_limit(product) / plant[product].demand_mean);
}

double backlog_scale(const Plant& plant, int product) {
  double work_variance = 0;
  for (const Product& any : plant.products())
    work_variance += any.demand_variance * any.unit_time * any.unit_time;
  const Product& own = plant[product];
  const double order_size = own.demand_mean > 0 ? own.demand_variance / own.demand_mean : 0;
  return order_size / 2 + work_variance / (2 * (1 - plant.load()) * own.unit_time);
}

}  // namespace selsp
