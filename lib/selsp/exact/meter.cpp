#include "selsp/exact/meter.hpp"

#include <algorithm>

#include "selsp/exact/choice.hpp"
#include "selsp/exact/iteration.hpp"
#include "selsp/policy/tally.hpp"

namespace selsp {

Meter::Meter(const MarkovModel& model, std::vector<Action> policy,
             const std::vector<bool>& recurrent, IterationOptions options)
    : model_(model), policy_(std::move(policy)), options_(std::move(options)) {
  for (std::size_t state = 0; state < policy_.size(); ++state) {
    if (!recurrent[state]) policy_[state] = unvisited;
  }
}

CostBounds Meter::measure(Prices prices, double scale, double tolerance) {
  constexpr double always_reachable = 1e-6;  // a deep backlog's values are too large for less
  if (stop_reason_ != StopReason::finished) return {};
  const CostBounds bounds =
      iterate(FactoredModel(model_, std::move(prices)),
              {.policy = policy_,
               .absolute_tolerance = tolerance * scale,
               .rounding_factor = std::max(1.0, always_reachable / tolerance)},
              {tolerance, options_.max_sweeps, options_.progress})
          .bounds;
  stop_reason_ = bounds.stop_reason;
  return bounds;
}

Tally Meter::tally() {
  return measured_tally(model_.plant(), options_.tolerance,
                        [&](const Prices& prices, double scale, double tolerance) {
                          return measure(prices, scale, tolerance);
                        });
}

Tally measured_tally(const Plant& plant, double tolerance, const RateMeasure& measure) {
  constexpr double shown_digits = 2e-7;
  Tally tally(plant.size());
  tally.time = 1;
  const auto rate = [&](double scale, const auto& set_price) {
    Prices prices = Prices::none(plant);
    set_price(prices);
    return measure(prices, scale, std::max(tolerance, shown_digits)).cost();
  };
  double dearest_setup = 0;
  for (int n = 0; n < plant.size(); ++n) {
    Tally::PerProduct& product = tally.products[n];
    product.made = product.demanded = plant[n].demand_mean;
    product.stock_time = rate(1, [n](Prices& prices) { prices.usage[n].stock_time = 1; });
    product.short_units =
        rate(product.demanded, [n](Prices& prices) { prices.usage[n].short_units = 1; });
    if (plant.backorders()) {
      product.backlog_time = rate(1, [n](Prices& prices) { prices.usage[n].backlog_time = 1; });
    } else {
      product.made = std::max(0.0, product.demanded - product.short_units);
    }
    tally.production_time += product.made * plant[n].unit_time;
    dearest_setup = std::max(dearest_setup, plant[n].setup_cost * plant[n].demand_mean);
  }
  tally.setup_time = rate(1, [](Prices& prices) { prices.setup_time = 1; });
  tally.setup_cost =
      rate(0.01 * dearest_setup, [](Prices& prices) { prices.setup_cost_weight = 1; });
  return tally;
}

std::vector<int> Meter::needed_backlogs(double cost) {
  constexpr double growth = 1.5;
  constexpr double least_visible = 1e-9;  // rounding in the values hides any smaller overflow
  std::vector<int> backlogs = model_.grid().limits().backlogs;
  const double allowed =
      std::max(options_.tolerance, least_visible) * cost / static_cast<double>(backlogs.size());
  overflow_cost_ = 0;
  for (int n = 0; n < std::ssize(backlogs); ++n) {
    Prices prices = Prices::none(model_.plant());
    prices.usage[n].overflow = model_.prices().usage[n].overflow;
    // A rough figure is enough to tell whether it is negligible.
    const CostBounds overflow =
        iterate(
            FactoredModel(model_, std::move(prices)),
            {.policy = policy_, .absolute_tolerance = allowed / 2},
            {.tolerance = 0.5, .max_sweeps = options_.max_sweeps, .progress = options_.progress})
            .bounds;
    stop_reason_ = std::max(stop_reason_, overflow.stop_reason);
    overflow_cost_ += overflow.upper;
    if (overflow.upper > allowed)
      backlogs[n] = static_cast<int>(std::min(growth * backlogs[n] + 1, Plant::max_quantity));
  }
  return backlogs;
}

}  // namespace selsp
