#include "selsp/plant/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "selsp/plant/demand.hpp"
#include "selsp/plant/discrete_demand.hpp"
#include "selsp/plant/lot_sizes.hpp"
#include "selsp/plant/periods.hpp"
#include "selsp/plant/time_units.hpp"

namespace selsp {
namespace {

/// Products and squares of numbers in this range cannot overflow or vanish.
constexpr double largest_number = 1e15;
constexpr double smallest_number = 1e-15;
constexpr double largest_cv = 30;

/// What is wrong with a rate, time or cost, or nothing.
std::string number_fault(double value) {
  if (!std::isfinite(value)) return fmt::format("must be a finite number, not {}", value);
  if (value < 0) return fmt::format("must not be negative, but is {}", value);
  if (value > largest_number || (value > 0 && value < smallest_number)) {
    return fmt::format("must be 0 or between {:g} and {:g}, but is {:g}", smallest_number,
                       largest_number, value);
  }
  return {};
}

void require(bool holds, const std::string& key, const std::string& message) {
  if (!holds) throw PlantError(no_product, key, message);
}

class ProductCheck {
 public:
  ProductCheck(const PlantSpec& spec, int index)
      : spec_(spec), product_(spec.products[index]), index_(index) {}

  void run() const {
    require(!product_.name.empty(), "name", "must not be empty");
    history();
    weights();
    numbers();
    demand();
    shortage();
    stock();
    lots();
    if (spec_.timing == Timing::periods) periods();
  }

 private:
  void require(bool holds, const std::string& key, const std::string& cause) const {
    if (!holds)
      throw PlantError(index_, key, fmt::format("product '{}': {} {}", product_.name, key, cause));
  }

  void numbers() const {
    const Product& p = product_;
    for (const auto& [key, value] : {std::pair{"demand_mean", p.demand_mean},
                                     {"demand_variance", p.demand_variance},
                                     {"unit_time", p.unit_time},
                                     {"setup_time", p.setup_time},
                                     {"setup_cost", p.setup_cost},
                                     {"unit_cost", p.unit_cost},
                                     {"holding_cost", p.holding_cost},
                                     {"lost_sale_cost", p.lost_sale_cost},
                                     {"backorder_cost", p.backorder_cost},
                                     {"initial_stock", std::abs(p.initial_stock)}}) {
      const std::string fault = number_fault(value);
      require(fault.empty(), key, fault);
    }
    require(p.unit_time > 0, "unit_time", "must be above 0");
    for (const auto& [key, value] : {std::pair{"interarrival_cv", p.interarrival_cv},
                                     {"order_size_cv", p.order_size_cv},
                                     {"setup_time_cv", p.setup_time_cv},
                                     {"unit_time_cv", p.unit_time_cv}}) {
      require(value >= 0 && value <= largest_cv, key,
              fmt::format("must be between 0 and {}, but is {}", largest_cv, value));
    }
  }

  void history() const {
    const std::vector<double>& history = product_.demand_history;
    require(spec_.demand != DemandLaw::history || history.size() > 1, "demand_history",
            "needs two periods at least, since demand = \"history\"; point history to a table of "
            "orders");
    require(history.size() == spec_.products[0].demand_history.size(), "demand_history",
            "must be as long as the first product's");
    require(std::ranges::all_of(
                history, [](double units) { return units >= 0 && units <= Plant::max_quantity; }),
            "demand_history", "must hold numbers from 0 to 1e9");
  }

  void weights() const {
    const std::vector<double>& weights = product_.demand_weights;
    if (weights.empty()) return;
    require(spec_.demand == DemandLaw::discrete, "demand_weights", "needs demand = \"discrete\"");
    for (const double weight : weights) {
      require(
          weight >= 0 && weight <= largest_number, "demand_weights",
          fmt::format("must hold numbers from 0 to {:g}, but holds {}", largest_number, weight));
    }
    require(std::ranges::max(weights) > 0, "demand_weights", "must hold a number above 0");
  }

  void discrete_demand() const {
    const Product& p = product_;
    require(
        !p.demand_weights.empty() || p.demand_variance >= p.demand_mean * (1 - 1e-6),
        "demand_variance",
        fmt::format(
            "{:g} is below the mean {:g}. Leave it out for Poisson demand, or give demand_weights",
            p.demand_variance, p.demand_mean));
    constexpr double largest_mean = 1e7;  // a tape holds whole numbers exactly to a little beyond
    require(p.demand_mean <= largest_mean && DiscreteDemand::span(p) <= DiscreteDemand::widest_span,
            p.demand_weights.empty() ? "demand_mean" : "demand_weights",
            "is too large for discrete demand, whose mean may be 1e7 and whose quantities may span "
            "2e6; count in larger units, or set demand = \"lognormal\"");
  }

  void lots() const {
    const Product& p = product_;
    for (const auto& [key, value] :
         {std::pair{"min_lot", p.min_lot}, {"lot_multiple", p.lot_multiple}}) {
      require(number_fault(value).empty(), key, number_fault(value));
      require(value <= Plant::max_quantity, key, "must be at most 1e9");
      require(!has_whole_units(spec_.demand) || value == std::floor(value), key,
              "must be a whole number, since demand comes in whole units");
    }
    const double least = has_lot_rule(p) ? lot_from(p, 0) : 0;
    require(!p.max_stock || *p.max_stock == 0 || least <= *p.max_stock, "max_stock",
            fmt::format("leaves no room for the least run of {:g}", least));
  }

  void periods() const {
    const Product& p = product_;
    const std::string fixed_times =
        "must be 0 under timing = \"periods\", where all is planned to fit";
    require(p.setup_time_cv == 0, "setup_time_cv", fixed_times);
    require(p.unit_time_cv == 0, "unit_time_cv", fixed_times);
    const std::string too_long = "does not fit in a period, as it must under timing = \"periods\"";
    require(fits_in_period(p.setup_time), "setup_time", too_long);
    if (p.demand_mean == 0) return;
    const bool whole = has_whole_units(spec_.demand);
    require(room_in_period(0, p.unit_time, whole) > 0, "unit_time", too_long);
    const double room =
        room_in_period(spec_.idle_keeps_setup ? 0 : p.setup_time, p.unit_time, whole);
    require(room > 0, "setup_time",
            "leaves no time to make anything, since the setup is lost at each period's end");
    const double usable = spec_.idle_keeps_setup ? room : lot_within(p, room);
    require(usable > 0, p.min_lot > 0 ? "min_lot" : "lot_multiple",
            "does not fit in a period, at whose end the setup is lost");
    const double mean = as_drawn(p, spec_.demand).demand_mean;
    require(
        spec_.shortage == Shortage::lost || mean * time_stretch(spec_) < usable, "demand_mean",
        fmt::format("is {:g}, and a period has room for only {:g}, so backorders grow without end",
                    mean, usable / time_stretch(spec_)));
  }

  void demand() const {
    const Product& p = product_;
    // The slack admits a Poisson variance that was given as a rounded standard deviation.
    require(spec_.demand != DemandLaw::compound_poisson ||
                p.demand_variance >= p.demand_mean * (1 - 1e-6),
            "demand_variance",
            fmt::format("{:g} is below the mean {:g}, which compound Poisson demand cannot be. "
                        "Leave it out for Poisson "
                        "demand, or set demand = \"compound-renewal\", \"normal\" or \"lognormal\"",
                        p.demand_variance, p.demand_mean));
    require(p.demand_mean == 0 || p.demand_variance <= Plant::max_quantity * p.demand_mean,
            "demand_variance", "means orders of about a billion units; count in larger units");
    if (spec_.demand == DemandLaw::discrete) discrete_demand();
    if (spec_.demand == DemandLaw::compound_renewal) {
      require(p.demand_mean == 0 || p.demand_variance > 0, "demand_variance",
              "must be above 0; for steady demand set demand = \"normal\"");
      require(p.interarrival_cv + p.order_size_cv > 1e-3, "order_size_cv",
              "and interarrival_cv cannot both be 0");
    } else {
      require(p.interarrival_cv == 1, "interarrival_cv", "needs demand = \"compound-renewal\"");
      require(p.order_size_cv == 1, "order_size_cv", "needs demand = \"compound-renewal\"");
    }
  }

  void shortage() const {
    const Product& p = product_;
    const bool backorders = spec_.shortage == Shortage::backorder;
    require(backorders || p.backorder_cost == 0, "backorder_cost",
            "needs shortage = \"backorder\"");
    require(!backorders || p.lost_sale_cost == 0, "lost_sale_cost", "needs shortage = \"lost\"");
    if (const auto target = p.target()) {
      const char* key = p.fill_rate ? "fill_rate" : "cycle_service";
      require(*target > 0 && *target < 1, key,
              fmt::format("must be above 0 and below 1, as in 0.95, but is {}", *target));
      require(p.lost_sale_cost + p.backorder_cost == 0 && !(p.fill_rate && p.cycle_service), key,
              "cannot go with another target or a shortage cost");
      require(p.fill_rate || spec_.delivery == Delivery::lot, key,
              "counts lots, so it needs delivery = \"lot\"");
    } else if (backorders && p.demand_mean > 0) {
      require(p.backorder_cost > 0, "backorder_cost",
              "must be above 0, or nothing need ever be made");
    }
  }

  void stock() const {
    const Product& p = product_;
    const double limit = p.max_stock.value_or(Plant::max_quantity);
    require(limit >= 0 && limit <= Plant::max_quantity, "max_stock",
            fmt::format("must be between 0 and {:g}, but is {}", Plant::max_quantity, limit));
    require(!has_whole_units(spec_.demand) || p.initial_stock == std::floor(p.initial_stock),
            "initial_stock", "must be a whole number");
    require(p.initial_stock >= 0 || (spec_.shortage == Shortage::backorder && p.demand_mean > 0),
            "initial_stock",
            fmt::format("is {}, but can be negative only under shortage = \"backorder\", for a "
                        "product with demand",
                        p.initial_stock));
    require(p.initial_stock >= -Plant::max_quantity, "initial_stock", "must be -1e9 or more");
    require(p.initial_stock <= limit, "initial_stock",
            fmt::format("{} is above the stock limit {}", p.initial_stock, limit));
  }

  const PlantSpec& spec_;
  const Product& product_;
  int index_;
};

void check_products(const PlantSpec& spec) {
  const std::vector<Product>& products = spec.products;
  require(!products.empty() && products.size() <= Plant::max_products, "product",
          fmt::format("a plant needs 1 to {} products, but has {}", Plant::max_products,
                      products.size()));
  std::set<std::string> names;
  double load = 0;
  for (int n = 0; n < std::ssize(products); ++n) {
    ProductCheck(spec, n).run();
    load +=
        as_drawn(products[n], spec.demand).demand_mean * products[n].unit_time * time_stretch(spec);
    if (!names.insert(products[n].name).second) {
      throw PlantError(n, "name", fmt::format("duplicate product name '{}'", products[n].name));
    }
  }
  if (load == 0)
    throw PlantError(0, "demand_mean", "no product has demand, so there is nothing to schedule");
  require(
      load < 1 - 1e-12 || spec.shortage == Shortage::lost, "shortage",
      fmt::format(
          "the plant is unstable: its load is {:.4g}{}, and at 1 or more backorders grow without "
          "end",
          load,
          spec.demand == DemandLaw::normal ? " with negative draws of demand counted as 0" : ""));
}

void check_changeovers(const ChangeoverMatrix& matrix, const std::string& key,
                       const std::vector<Product>& products) {
  if (matrix.empty()) return;
  const std::size_t count = products.size();
  require(matrix.size() == count, key,
          fmt::format("{} has {} rows for {} products", key, matrix.size(), count));
  for (std::size_t from = 0; from < count; ++from) {
    require(matrix[from].size() == count, key,
            fmt::format("{} row {} has {} entries for {} products", key, from + 1,
                        matrix[from].size(), count));
    for (std::size_t to = 0; to < count; ++to) {
      const std::string fault = number_fault(matrix[from][to]);
      if (fault.empty()) continue;
      require(false, key,
              fmt::format("{} from '{}' to '{}' {}", key, products[from].name, products[to].name,
                          fault));
    }
  }
}

void check_joint_runs(const PlantSpec& spec) {
  std::set<std::pair<int, int>> pairs;
  for (const JointRun& run : spec.joint_runs) {
    const auto check = [&](bool holds, const std::string& cause) {
      require(holds, "joint",
              fmt::format("joint run {}: {}", &run - spec.joint_runs.data() + 1, cause));
    };
    const auto [low, high] = std::ranges::minmax(run.products);
    check(low >= 0 && low < high && high < std::ssize(spec.products),
          "it needs two different products");
    check(pairs.emplace(low, high).second, "these two products have a joint run already");
    check(
        !has_whole_units(spec.demand) && spec.delivery == Delivery::unit,
        R"(it needs delivery = "unit" and fractional quantities, so another demand than "compound-poisson" or "discrete")");
    for (const int n : run.products) {
      check(!spec.products[n].max_stock,
            "a product made along with another cannot have a max_stock");
      check(!has_lot_rule(spec.products[n]),
            "a product made along with another cannot have a min_lot or lot_multiple");
      check(spec.products[n].demand_mean > 0, "both products need demand");
    }
    for (const double value :
         {run.unit_times[0], run.unit_times[1], run.setup_time, run.setup_cost}) {
      check(number_fault(value).empty(), "each time and cost " + number_fault(value));
    }
    check(std::ranges::min(run.unit_times) > 0, "unit times must be above 0");
  }
}

void check_week(const PlantSpec& spec) {
  require(spec.days_per_week >= 1 && spec.days_per_week <= 7, "days_per_week",
          "days_per_week must be from 1 to 7");
  require(!spec.hours_per_day || (*spec.hours_per_day >= 0.01 && *spec.hours_per_day <= 24),
          "hours_per_day", "hours_per_day must be from 0.01 to 24");
  require(spec.history_weekday >= 0 && spec.history_weekday < 7, "history_weekday",
          "history_weekday is no day of the week");
  if (spec.days_per_week == 7) return;
  require(day_length(spec).has_value(), "days_per_week",
          fmt::format("days_per_week needs the length of a day in the time_unit '{}': use day, "
                      "week, month or year, or s, min or h with hours_per_day",
                      spec.time_unit));
  require(spec.timing != Timing::periods || day_length(spec) == 1, "days_per_week",
          R"(under timing = "periods", days_per_week needs periods of one day)");
}

void check_periods(const PlantSpec& spec) {
  const std::string timing = R"(timing = "periods" )";
  require(
      is_periodic(spec.demand), "demand",
      timing +
          R"(needs demand at each period's end: "discrete", "lognormal", "normal" or "history")");
  require(spec.delivery == Delivery::unit, "delivery",
          timing + "delivers all that a period makes before its demand; leave delivery out");
  require(spec.joint_runs.empty(), "joint", timing + "has no joint runs");
  for (const auto& row : spec.changeover_time) {
    require(std::ranges::all_of(row, fits_in_period), "changeover.time",
            timing + "needs every changeover to fit in a period");
  }
}

}  // namespace

void validate(const PlantSpec& spec) {
  check_week(spec);
  check_products(spec);
  check_changeovers(spec.changeover_time, "changeover.time", spec.products);
  check_changeovers(spec.changeover_cost, "changeover.cost", spec.products);
  check_joint_runs(spec);
  if (spec.timing == Timing::periods) check_periods(spec);
  require(spec.initial_setup >= no_product && spec.initial_setup < std::ssize(spec.products),
          "initial_setup", "initial_setup is no product");
  if (spec.horizon) {
    require(*spec.horizon > 0 && number_fault(*spec.horizon).empty(), "horizon",
            "horizon must be above 0 and finite");
    require(!is_periodic(spec.demand) || *spec.horizon == std::floor(*spec.horizon), "horizon",
            "horizon must be a whole number, since demand comes once per time unit");
  }
}

}  // namespace selsp
