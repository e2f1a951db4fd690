#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace selsp {

/// In place of a product's index: the machine is set up for nothing.
inline constexpr int no_product = -1;
/// In place of a joint run's index: a product is made alone.
inline constexpr int alone = -1;

enum class Shortage { lost, backorder };
enum class Delivery {
  unit,  ///< Each unit arrives as it is finished.
  lot,   ///< The lot is fixed at its start, has a setup of its own, and arrives whole at its end.
};
enum class DemandLaw {
  compound_poisson,  ///< Whole units, at any time.
  compound_renewal,  ///< Any quantity, at any time.
  lognormal,         ///< Any quantity, at the end of each time unit.
  normal,            ///< Likewise; a negative draw counts as 0.
  history,   ///< Likewise; all products' demand of one period of their history, drawn at random.
  discrete,  ///< Whole units, at the end of each time unit.
};

enum class Timing {
  continuous,
  /// No setup or unit runs over the end of a time unit, and stocks are charged after its demand.
  /// The setup is lost then, unless `idle_keeps_setup`.
  periods,
};

/// All rates, times and costs share one time unit.
struct Product {
  std::string name;
  double demand_mean = 0;
  double demand_variance = 0;
  double unit_time = 0;
  double setup_time = 0;
  double setup_cost = 0;
  double unit_cost = 0;
  double holding_cost = 0;
  double lost_sale_cost = 0;
  std::optional<int> max_stock;
  double initial_stock = 0;   ///< Negative for backorders.
  double backorder_cost = 0;  ///< Per unit and time unit.
  // Targets in place of a price on shortages.
  std::optional<double> fill_rate;
  std::optional<double> cycle_service;  ///< The share of lots that arrive before any shortage.
  // Coefficients of variation. The first two shape compound renewal demand.
  double interarrival_cv = 1;
  double order_size_cv = 1;
  double setup_time_cv = 0;
  double unit_time_cv = 0;
  /// Demand in each past time unit, as long for all products. Under DemandLaw::history it decides
  /// the mean and the variance.
  std::vector<double> demand_history;
  /// Under DemandLaw::discrete: the relative chances of 0, 1, ... units, which decide the mean and
  /// the variance. Without them demand is Poisson, or negative binomial if its variance is larger.
  std::vector<double> demand_weights;

  // Every run makes at least the first, and a whole multiple of the second; 0 for no such rule.
  double min_lot = 0;
  double lot_multiple = 0;

  [[nodiscard]] std::optional<double> target() const {
    return fill_rate ? fill_rate : cycle_service;
  }
  bool operator==(const Product&) const = default;
};

/// Two products that the machine can make at the same time, each at a rate of its own.
struct JointRun {
  std::array<int, 2> products{};
  std::array<double, 2> unit_times{};
  double setup_time = 0;
  double setup_cost = 0;

  /// 0 or 1: the place of a member.
  [[nodiscard]] int place_of(int product) const { return products[0] == product ? 0 : 1; }
  [[nodiscard]] int partner_of(int product) const { return products[1 - place_of(product)]; }
};

/// Row: the product set up before; column: the one set up next. Empty when there is none.
using ChangeoverMatrix = std::vector<std::vector<double>>;

/// A plant as its user describes it, not yet checked.
struct PlantSpec {
  std::string name;
  std::string time_unit;
  std::vector<Product> products;
  ChangeoverMatrix changeover_time;
  ChangeoverMatrix changeover_cost;
  Shortage shortage = Shortage::lost;
  Delivery delivery = Delivery::unit;
  DemandLaw demand = DemandLaw::compound_poisson;
  bool idle_keeps_setup = false;
  /// If given, costs are those of this much time from the initial state, not of the long run.
  std::optional<double> horizon;
  int initial_setup = no_product;
  std::vector<JointRun> joint_runs;
  Timing timing = Timing::continuous;
  /// The machine works so many days from each Monday, and rests on the others. Time starts on a
  /// Monday.
  int days_per_week = 7;
  /// The machine's working hours, for the clock times of a plan.
  std::optional<double> hours_per_day;
  /// Of the first day of the products' `demand_history`; 0 for Monday.
  int history_weekday = 0;
};

/// One machine and its products. Valid once constructed.
class Plant {
 public:
  static constexpr int max_products = 1000;
  static constexpr double max_quantity = 1e9;

  /// Throws InputError, naming the product and the key.
  explicit Plant(PlantSpec spec);

  /// As it was given.
  [[nodiscard]] const PlantSpec& spec() const { return spec_; }
  [[nodiscard]] int size() const { return static_cast<int>(spec_.products.size()); }
  /// With the mean and variance of demand as it is drawn. They differ from the given ones under
  /// DemandLaw::normal, whose negative draws count as 0. Where the machine rests, these times and
  /// `setup_time` are those of the calendar, on average; it works for `working_share` of them.
  [[nodiscard]] const std::vector<Product>& products() const { return products_; }
  const Product& operator[](int product) const { return products_[product]; }
  [[nodiscard]] std::vector<std::string> product_names() const;
  /// The products sorted by name. Ties and random draws go by this order, so that results do not
  /// depend on the order in which a file lists them.
  [[nodiscard]] const std::vector<int>& by_name() const { return by_name_; }
  [[nodiscard]] std::vector<double> initial_stocks() const;
  /// Where a long run starts: with nothing but the stocks that are never sold.
  [[nodiscard]] std::vector<double> dead_stocks() const;

  /// Throws InputError if no product has the name.
  [[nodiscard]] int index_of(const std::string& name) const;

  /// `from` may be no_product; the product's own setup applies then.
  [[nodiscard]] double setup_time(int from, int to) const {
    const bool own = from == no_product || spec_.changeover_time.empty();
    return own ? products_[to].setup_time : time_stretch_ * spec_.changeover_time[from][to];
  }
  [[nodiscard]] double setup_cost(int from, int to) const {
    const bool own = from == no_product || spec_.changeover_cost.empty();
    return own ? spec_.products[to].setup_cost : spec_.changeover_cost[from][to];
  }

  /// The stock at which production must stop: infinite without `max_stock`, and 0 for a product
  /// without demand, which is never made.
  [[nodiscard]] double stock_limit(int product) const { return stock_limits_[product]; }
  /// The step in which the product's levels are chosen: 1, or a power of ten below it where
  /// quantities are fractional and small.
  [[nodiscard]] double grain(int product) const { return grains_[product]; }

  /// The share of time that making all demand would take, setups aside.
  [[nodiscard]] double load() const;

  [[nodiscard]] bool backorders() const { return spec_.shortage == Shortage::backorder; }
  [[nodiscard]] bool lots() const { return spec_.delivery == Delivery::lot; }
  [[nodiscard]] bool whole_units() const {
    return spec_.demand == DemandLaw::compound_poisson || spec_.demand == DemandLaw::discrete;
  }
  /// Whether demand comes at the end of each time unit.
  [[nodiscard]] bool periodic() const { return periodic_; }
  [[nodiscard]] bool planned_in_periods() const { return spec_.timing == Timing::periods; }
  [[nodiscard]] bool rests() const { return spec_.days_per_week < 7; }
  [[nodiscard]] double working_share() const { return working_share_; }
  /// Turns a time of the spec, such as a joint run's, into one of the calendar.
  [[nodiscard]] double time_stretch() const { return time_stretch_; }
  /// In the time unit; 0 unless the machine rests.
  [[nodiscard]] double week_length() const { return week_length_; }
  [[nodiscard]] bool has_lot_rules() const;
  [[nodiscard]] bool has_targets() const;
  [[nodiscard]] bool has_random_times() const;

 private:
  PlantSpec spec_;
  std::vector<Product> products_;
  std::vector<double> stock_limits_;
  std::vector<double> grains_;
  std::vector<int> by_name_;
  bool periodic_;
  double working_share_ = 1;
  double time_stretch_ = 1;
  double week_length_ = 0;
};

}  // namespace selsp
