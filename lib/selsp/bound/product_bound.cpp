#include "selsp/bound/product_bound.hpp"

#include "selsp/bound/concave_search.hpp"
#include "selsp/plant/demand.hpp"

namespace selsp {
namespace {

/// Sweeps of the full work each that a solution may take.
constexpr double full_sweeps = 250;

/// The most that finishing a unit of random length can cost beyond a horizon, order by order.
double last_unit_cost(const LoneProduct& lone, const StockLattice& lattice, const LoneCosts& costs,
                      double unit_price) {
  const Product& product = lone.figures();
  if (product.unit_time_cv == 0 || lone.plant().lots() || lone.plant().periodic()) return 0;
  const double time =
      product.unit_time * std::max(1.0, product.unit_time_cv * product.unit_time_cv);
  const double backlog = 2 * product.demand_mean * time - lattice.stock(0);
  return unit_price + time * (product.holding_cost * lattice.stock(lattice.top()) +
                              costs.backlog * backlog + costs.short_unit * product.demand_mean);
}

}  // namespace

ProductBound::ProductBound(const Plant& plant, int index, double effort) : lone_(plant, index) {
  // A plant of many products shares out the work of a few dozen.
  constexpr double full_products = 24;
  const double share = effort * std::min(1.0, full_products / plant.size());
  solved_[0].work = 4e5 * share;
  solved_[1].work = 5e7 * share;
}

double ProductBound::unit_price(const ProductPrices& prices) const {
  const Product& product = lone_.figures();
  const double price = product.unit_cost + prices.machine.time * product.unit_time;
  if (lone_.plant().backorders() || product.fill_rate) return price;
  return lone_.plant().stock_limit(lone_.index()) > 0 ? std::min(price, product.lost_sale_cost)
                                                      : product.lost_sale_cost;
}

LoneCosts ProductBound::costs_at(const ProductPrices& prices) const {
  const Product& product = lone_.figures();
  const double lost = lone_.plant().backorders() ? 0 : product.lost_sale_cost - unit_price(prices);
  return {.setup = prices.setup,
          .short_unit = product.fill_rate ? shortage_price_ : lost,
          .backlog = product.backorder_cost,
          .machine = prices.machine};
}

double ProductBound::guessed_gain(const LoneCosts& costs) const {
  const Product& product = lone_.figures();
  const double mean = product.demand_mean;
  const bool lots = lone_.plant().lots();
  const double spare = lots ? 1 : std::max(0.1, 1 - mean * product.unit_time);
  const double economic_cost = std::sqrt(2 * costs.setup * mean * product.holding_cost * spare);
  const double lead =
      lone_.time_for(lots && economic_cost > 0 ? economic_cost / product.holding_cost : 1).mean() +
      1 / order_rate(product, lone_.plant().spec().demand);
  const double queue = lots ? 0 : product.demand_variance * product.unit_time / spare;
  const double safety = std::min(
      2 * std::sqrt(product.demand_variance * lead) + queue + (lone_.plant().periodic() ? mean : 0),
      lone_.plant().stock_limit(lone_.index()));
  // Where backlog is the cheaper, it takes the place of stock.
  const double owed_share =
      costs.backlog > 0 ? costs.backlog / (costs.backlog + product.holding_cost) : 1;
  const double lot =
      std::max(lone_.plant().grain(lone_.index()), lone_.plant().stock_limit(lone_.index()));
  const double gain = 1.1 * economic_cost * std::sqrt(owed_share) + costs.setup * mean / lot +
                      product.holding_cost * owed_share * safety;
  if (gain == 0) return (costs.backlog * lead + costs.short_unit) * mean;
  return costs.short_unit > 0 ? std::min(gain, costs.short_unit * mean) : gain;
}

double ProductBound::allowance(const LoneCosts& costs, double unit_price) const {
  const Product& product = lone_.figures();
  if (!product.fill_rate) return 0;
  return (costs.short_unit + (lone_.plant().backorders() ? 0 : unit_price)) *
         (1 - *product.fill_rate) * product.demand_mean;
}

double ProductBound::relaxed_bound(LoneCosts& costs, Detail detail,
                                   const std::function<bool()>& go_on) {
  constexpr int most_lattices = 12;
  constexpr double too_wide = 0.5;  // of the scale: a gain below this wastes most nodes
  const Product& product = lone_.figures();
  Solved& solved = solved_[static_cast<std::size_t>(detail)];
  weak_ = false;
  solved.gain = 0;
  const bool free_to_hold =
      product.holding_cost == 0 && std::isinf(lone_.plant().stock_limit(lone_.index()));
  if (free_to_hold || costs.short_unit + costs.backlog == 0) return 0;

  const double rough_gain = solved_[0].unsettled ? 0 : solved_[0].gain;
  double scale = rough_gain > 0 ? 1.03 * rough_gain
                 : solved.plan  ? solved.plan->scale
                                : guessed_gain(costs);
  const double least_scale = 1e-3 * guessed_gain(costs);
  scale = std::max(scale, least_scale);
  if (solved.plan && scale < 1.1 * solved.plan->scale && scale > 0.7 * solved.plan->scale)
    scale = solved.plan->scale;
  double bound = 0;
  bool widened = false;
  for (int lattices = 0; lattices < most_lattices && go_on(); ++lattices) {
    if (!solved.plan || solved.plan->scale != scale) {
      solved.plan = PlannedRelaxation::of(lone_, scale, solved.work);
      solved.start = {.gain = scale};
    }
    if (!solved.plan) break;
    const PlannedRelaxation& plan = *solved.plan;
    if (plan.false_shortage > 0)
      costs.short_unit = std::min(costs.short_unit, costs.setup / plan.false_shortage / 2);
    LoneCosts charged = costs;
    charged.setup -= costs.short_unit * plan.false_shortage;
    plan.model->set_costs(charged);
    const RelaxedBound found = solve_relaxation(
        *plan.model, solved.start,
        {scale, lattice_headroom * scale, full_sweeps * std::max(solved.work, 4 * solved_[0].work)},
        go_on);
    solved.gain = found.lower;
    const bool diverged = solved.start.gain < -scale;
    solved.unsettled = diverged || found.lower < 0.9 * solved.start.gain;
    bound = std::max(plan.false_shortage > 0 ? 0 : bound,
                     found.lower - product.holding_cost * (plan.cushion + plan.lump_demand));

    if (diverged) {
      solved.start = {.gain = scale};
      break;
    }
    const double most = costs.backlog > 0
                            ? unlimited
                            : costs.short_unit * product.demand_mean;  // of making nothing
    if (found.at_limit && lattice_headroom * scale < most && solved.start.gain > 0.8 * scale) {
      scale = std::min(most, (lattices < 3 ? 1.7 : 6) * scale);
      widened = true;
    } else if (solved.start.gain < too_wide * scale && !widened && !plan.model->lattice().exact &&
               scale > least_scale) {
      scale = std::max({1.2 * solved.start.gain, scale / 10, least_scale});
    } else {
      break;
    }
  }
  weak_ = !solved.plan || solved.unsettled || solved.plan->loss > 0.25;
  return std::max(0.0, bound);
}

double ProductBound::long_run(const ProductPrices& prices, Detail detail,
                              const std::function<bool()>& go_on) {
  const Product& product = lone_.figures();
  if (product.demand_mean == 0) return product.holding_cost * product.initial_stock;
  LoneCosts costs = costs_at(prices);
  const double price = unit_price(prices);
  const bool reusable =
      detail == Detail::fine && prices.machine.period_end == 0 && !product.fill_rate;
  if (reusable && last_ && (*last_)[1] == prices.machine.time && (*last_)[2] == prices.setup)
    return (*last_)[0];
  double relaxed = relaxed_bound(costs, detail, go_on);
  // A smaller lattice can afford many more sweeps.
  if (detail == Detail::fine && solved_[1].unsettled)
    relaxed = std::max(relaxed, relaxed_bound(costs, Detail::rough, go_on));
  const double bound = price * product.demand_mean +
                       std::max(relaxed - allowance(costs, price), -allowance({}, price));
  if (reusable) last_ = {bound, prices.machine.time, prices.setup};
  return bound;
}

void ProductBound::price_shortages(const ProductPrices& prices, Detail detail,
                                   const std::function<bool()>& go_on) {
  const Product& product = lone_.figures();
  if (!product.fill_rate || product.demand_mean == 0) return;
  const bool fine = detail == Detail::fine;
  if (fine && !(solved_[0].plan && solved_[0].plan->loss > 0.01))
    return;  // the rough price will do
  const bool first = shortage_price_ == 0;
  const double start =
      first ? 1.5 * guessed_gain(costs_at(prices)) / product.demand_mean : shortage_price_;
  if (!(start > 0)) return;
  double best = 0;
  const auto bound_at = [&](double price) {
    shortage_price_ = price;
    LoneCosts costs = costs_at(prices);
    // At so low a price it is best to make nothing, and the sweeps would be slow to show that.
    const double of_making_nothing = price * product.demand_mean - allowance(costs, 0);
    if (costs.backlog == 0 && of_making_nothing < best) return of_making_nothing;
    const double relaxed = relaxed_bound(costs, detail, go_on);
    const double bound = relaxed - allowance(costs, 0);
    best = std::max(best, bound);
    return bound;
  };
  shortage_price_ = best_price(bound_at, start,
                               first  ? 1.8
                               : fine ? 1.1
                                      : 1.3,
                               start / 100,
                               first  ? 5
                               : fine ? 1
                                      : 2);
}

double ProductBound::over_horizon(const ProductPrices& prices, const std::function<bool()>& go_on) {
  const Plant& plant = lone_.plant();
  const Product& product = lone_.figures();
  const double horizon = *plant.spec().horizon;
  const double mean = product.demand_mean;
  if (mean == 0) return product.holding_cost * product.initial_stock;
  LoneCosts costs = costs_at(prices);
  double price = unit_price(prices);
  double total = -allowance(costs, price) * horizon;

  // What is owed at the end need not be made. So a part of the backorder cost answers for the
  // units, over the time at the end in which waiting is cheaper than making.
  const double period = plant.periodic() ? 1 : 0;
  if (plant.backorders()) {
    if (price > 0 && costs.backlog > 0) {
      const double balanced = std::sqrt(horizon * guessed_gain(costs) / (2 * costs.backlog * mean));
      double last = std::min(horizon, std::max(balanced, 2 * price / costs.backlog));
      if (plant.periodic()) last = std::ceil(last);
      price = std::min(price, last * costs.backlog / 2);
      costs.backlog -= price / last;
      total +=
          std::max(0.0, price * (mean * (horizon - last / 2 - period) - product.initial_stock));
    }
    price = 0;
  }

  // By Jensen's inequality, the initial stock is held at least as long as it would be at mean
  // demand.
  const double held = std::max(0.0, product.initial_stock - mean * period);
  const double lasting = std::min(horizon, held / mean);
  double rest = price * (mean * horizon - product.initial_stock);
  rest = std::max(0.0, rest) + product.holding_cost * lasting * (held - mean * lasting / 2);

  relaxed_bound(costs, Detail::fine, go_on);
  Solved& solved = solved_[static_cast<std::size_t>(Detail::fine)];
  if (solved.gain > 0) {
    const PlannedRelaxation& plan = *solved.plan;
    const double time = plan.lump_duration > 0
                            ? std::floor(horizon / plan.lump_duration) * plan.lump_duration
                            : horizon;
    const HorizonStart start{product.initial_stock + plan.cushion,
                             plant.spec().initial_setup == lone_.index()};
    const double overcharge =
        (plan.lump_duration == 0 ? last_unit_cost(lone_, plan.model->lattice(), costs, price) : 0) +
        product.holding_cost * (plan.cushion + plan.lump_demand) * time +
        costs.backlog * std::max(0.0, -start.stock) * plan.lump_duration;
    rest =
        std::max(rest, price * (mean * time - start.stock) +
                           bound_over_horizon(*plan.model, time, start, price, solved.gain, go_on) -
                           overcharge);
  }
  return std::max(0.0, (total + rest) / horizon);
}

}  // namespace selsp
