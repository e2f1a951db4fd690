#include "selsp/cyclic/common_cycle.hpp"

#include <algorithm>
#include <cmath>

#include "selsp/core/statistics.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// Sums over one round of the products worth making, in the plant's order.
struct Round {
  double setup_time = 0;
  double setup_cost = 0;
  double load = 0;
  double holding_slope = 0;  ///< Twice the cycle stock's cost per time unit of cycle.
  double margin = 0;         ///< What selling all demand saves, per time unit.
};

Round one_round(const Plant& plant) {
  std::vector<int> made;
  for (int n = 0; n < plant.size(); ++n) {
    if (worth_making(plant, n)) made.push_back(n);
  }
  Round round;
  int previous = made.size() > 1 ? made.back() : no_product;
  for (const int n : made) {
    const Product& product = plant[n];
    const double load = product.demand_mean * product.unit_time;
    round.setup_time += plant.setup_time(previous, n);
    round.setup_cost += plant.setup_cost(previous, n);
    round.load += load;
    round.holding_slope += product.holding_cost * product.demand_mean * std::max(0.05, 1 - load);
    round.margin += (product.lost_sale_cost - product.unit_cost) * product.demand_mean;
    previous = n;
  }
  return round;
}

/// The cycle of the economic order quantity. Free stock is taken as very cheap, to keep it finite.
double economic_cycle(const Round& round, double setup_cost) {
  if (round.margin == 0) return 0;
  return std::sqrt(2 * setup_cost / std::max(round.holding_slope, 1e-6 * round.margin));
}

/// The cycle when setup time is priced at the sales that it displaces. No longer one can pay.
double overloaded_cycle(const Round& round) {
  if (round.margin == 0) return 0;
  const double displaced = round.setup_time * round.margin / round.load;
  return std::max(2 * round.setup_time, economic_cycle(round, round.setup_cost + displaced));
}

}  // namespace

bool worth_making(const Plant& plant, int product) {
  return plant.stock_limit(product) > 0 && plant[product].lost_sale_cost > plant[product].unit_cost;
}

double common_cycle_time(const Plant& plant) {
  const Round round = one_round(plant);
  const double time = round.load < 1 ? std::max(economic_cycle(round, round.setup_cost),
                                                round.setup_time / (1 - round.load))
                                     : overloaded_cycle(round);
  return time > 0 ? time : 1 / total_order_rate(plant);
}

double safety_stock(const Product& product, double cycle_time) {
  if (product.lost_sale_cost == 0) return 0;
  const double service =
      product.lost_sale_cost / (product.lost_sale_cost + product.holding_cost * cycle_time);
  return normal_quantile(std::clamp(service, 1e-6, 1 - 1e-6)) *
         std::sqrt(product.demand_variance * cycle_time);
}

double typical_cycle_time(const Plant& plant) {
  const Round round = one_round(plant);
  double longest_cover = 0;
  for (int n = 0; n < plant.size(); ++n) {
    if (!worth_making(plant, n)) continue;
    longest_cover = std::max(longest_cover, plant.stock_limit(n) / plant[n].demand_mean);
  }
  const double time = std::min({common_cycle_time(plant), overloaded_cycle(round), longest_cover});
  return std::max(time, round.setup_time) + plant.size() / total_order_rate(plant);
}

}  // namespace selsp
