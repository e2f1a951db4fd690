#include "selsp/formats/plant_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "selsp/core/files.hpp"
#include "selsp/core/statistics.hpp"
#include "selsp/core/text.hpp"
#include "selsp/formats/bare_figures.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/formats/toml_table.hpp"
#include "selsp/plant/demand.hpp"
#include "selsp/plant/switches.hpp"
#include "selsp/plant/validation.hpp"
#include "selsp/spreadsheets/numbers.hpp"

namespace selsp {
namespace {

/// Which of the ways to state `key` the table uses; empty if none.
std::string stated_as(const TomlTable& table, const std::string& key) {
  std::string found;
  for (const std::string& way : alternatives_to(key)) {
    if (!table.has(way)) continue;
    if (!found.empty()) table.fail(way, fmt::format("give either {} or {}, not both", found, way));
    found = way;
  }
  return found;
}

bool takes_history(const TomlTable& table, const Product& product, bool refit,
                   const ProductFit* fitted) {
  if (!table.has("demand_mean")) return fitted != nullptr || product.demand_history.size() > 1;
  return refit && (fitted != nullptr ? fitted->mean > 0 : product.demand_history.size() > 1);
}

/// Reads one product's figures, with their units.
class ProductReader {
 public:
  ProductReader(TomlTable table, const UnitConverter& units)
      : table_(std::move(table)), units_(units) {
    if (const auto name = table_.text("name"))
      table_.set_subject(fmt::format("product '{}'", *name));
    std::vector<std::string> keys = product_keys();
    keys.insert(keys.end(), {"demand_history", "demand_weights"});
    table_.allow_only(keys);
  }

  [[nodiscard]] Product without_demand(Shortage shortage) const {
    if (stated_as(table_, "lost_sale_cost").empty()) {
      const char* key = shortage == Shortage::lost ? "lost_sale_cost" : "backorder_cost";
      table_.fail(
          key, fmt::format("{} is missing; give it, or a target: fill_rate or cycle_service", key));
    }
    Product product{
        .name = table_.required("name", &TomlTable::text),
        .unit_time = unit_time(),
        .setup_time = required("setup_time"),
        .setup_cost = given("setup_cost").value_or(0),
        .unit_cost = given("unit_cost").value_or(0),
        .holding_cost = required("holding_cost"),
        .lost_sale_cost = given("lost_sale_cost").value_or(0),
        .initial_stock = given("initial_stock").value_or(0),
        .backorder_cost = given("backorder_cost").value_or(0),
        .fill_rate = given("fill_rate"),
        .cycle_service = given("cycle_service"),
        .interarrival_cv = given("interarrival_cv").value_or(1),
        .order_size_cv = given("order_size_cv").value_or(1),
        .setup_time_cv = given("setup_time_cv").value_or(0),
        .unit_time_cv = given("unit_time_cv").value_or(0),
        .demand_history = table_.numbers("demand_history").value_or(std::vector<double>()),
        .min_lot = given("min_lot").value_or(0),
        .lot_multiple = given("lot_multiple").value_or(0)};
    if (const auto cap = table_.number_within("max_stock", 0, Plant::max_quantity, true))
      product.max_stock = static_cast<int>(*cap);
    return product;
  }

  /// `fitted` may be null.
  void add_demand(Product& product, DemandLaw law, bool refit, const ProductFit* fitted) const {
    if (const auto weights = table_.numbers("demand_weights")) {
      for (const std::string& key :
           {std::string("demand_mean"), stated_as(table_, "demand_variance")}) {
        if (table_.has(key))
          table_.fail(key, fmt::format("give either demand_weights or {}, not both", key));
      }
      if (weights->empty()) table_.fail("demand_weights", "demand_weights must not be empty");
      product.demand_weights = *weights;
      return;
    }
    if (takes_history(table_, product, refit, fitted)) {
      const auto [mean, variance] = fitted != nullptr
                                        ? SampleMoments{fitted->mean, fitted->variance}
                                        : sample_moments(product.demand_history);
      product.demand_mean = mean;
      product.demand_variance = has_whole_units(law) ? std::max(mean, variance) : variance;
      return;
    }
    product.demand_mean = product.demand_variance = required("demand_mean");
    const std::string key = stated_as(table_, "demand_variance");
    if (key.empty()) return;
    const double value = required(key);
    if (value < 0) table_.fail(key, fmt::format("{} must not be negative, but is {}", key, value));
    const double deviation = key == "demand_sd" ? value : value * product.demand_mean;
    product.demand_variance = key == "demand_variance" ? value : deviation * deviation;
  }

 private:
  [[nodiscard]] std::optional<double> given(const std::string& key) const {
    return read_quantity(table_, key, units_);
  }
  [[nodiscard]] double required(const std::string& key) const {
    const std::optional<double> value = given(key);
    if (!value) table_.fail(key, key + " is missing");
    return *value;
  }
  [[nodiscard]] double unit_time() const {
    if (stated_as(table_, "unit_time") != "production_rate") return required("unit_time");
    const double rate = required("production_rate");
    if (rate <= 0) table_.fail("production_rate", "production_rate must be above 0");
    return 1 / rate;
  }

  TomlTable table_;
  const UnitConverter& units_;
};

double time_units_per_day(const UnitConverter& units) try {
  return UnitConverter{units.time_unit, units.hours_per_day.value_or(24)}.day_length();
} catch (const InputError&) {
  return 1;  // a unit such as "shift"
}

/// Left out, the variance is the mean: right for single customers, and far too steady for a
/// product that is sold by the pallet.
void warn_of_missing_variance(const PlantDocument& document, const Plant& plant) {
  constexpr double hundreds = 100;
  const double periods_per_day = std::max(1.0, time_units_per_day(document.units));
  std::vector<int> suspects;
  for (int n = 0; n < plant.size(); ++n) {
    const TomlTable& table = document.products[n];
    const bool from_history =
        !plant[n].demand_history.empty() &&
        (document.refit || !table.has("demand_mean") || plant.spec().demand == DemandLaw::history);
    if (!from_history && !document.fitted && plant[n].demand_weights.empty() &&
        stated_as(table, "demand_variance").empty() &&
        plant[n].demand_mean * periods_per_day >= hundreds)
      suspects.push_back(n);
  }
  if (suspects.empty()) return;
  const Product& first = plant[suspects.front()];
  document.warn(fmt::format(
      "'{}'{} no demand variance, so it is taken to equal the mean: {} ± {} units. Real demand of "
      "that size usually varies far more, and the stocks found would be too low. Give "
      "demand_variance, demand_sd or demand_cv, or a history",
      first.name,
      suspects.size() > 1 ? fmt::format(" and {} more have", suspects.size() - 1) : " has",
      rounded_text(first.demand_mean, 3), rounded_text(std::sqrt(first.demand_mean), 2)));
}

template <class Switch>
Switch read_switch(const TomlTable& file, const char* key) {
  return static_cast<Switch>(file.choice(key, words_for(Switch{})));
}

DemandLaw implied_demand(const PlantDocument& document, Timing timing) {
  if (document.fitted) {
    const DemandLaw law = document.fitted->law;
    if (timing != Timing::periods || is_periodic(law)) return law;
    return has_whole_units(law) ? DemandLaw::discrete : DemandLaw::lognormal;
  }
  if (!document.histories.empty()) return DemandLaw::history;
  const bool weighted = std::ranges::any_of(
      document.products, [](const TomlTable& product) { return product.has("demand_weights"); });
  return weighted || timing == Timing::periods ? DemandLaw::discrete : DemandLaw::compound_poisson;
}

int find_product(const TomlTable& table, const char* key, const std::string& name,
                 const PlantSpec& spec) {
  const auto found = std::ranges::find(spec.products, name, &Product::name);
  if (found == spec.products.end())
    table.fail(key, fmt::format("{} names '{}', which is no product", key, name));
  return static_cast<int>(found - spec.products.begin());
}

JointRun read_joint_run(const TomlTable& table, const PlantSpec& spec) {
  table.allow_only({"products", "unit_time", "production_rate", "setup_time", "setup_cost"});
  const bool by_rate = stated_as(table, "unit_time") == "production_rate";
  const char* pace_key = by_rate ? "production_rate" : "unit_time";
  const auto names = table.required("products", &TomlTable::texts);
  const auto paces = table.required(pace_key, &TomlTable::numbers);
  if (names.size() != 2) table.fail("products", "a joint run needs exactly two products");
  if (paces.size() != 2)
    table.fail(pace_key, fmt::format("{} needs one number for each of the two products", pace_key));
  JointRun run{.setup_time = table.required("setup_time", &TomlTable::number),
               .setup_cost = table.number("setup_cost").value_or(0)};
  for (const int place : {0, 1}) {
    run.products[place] = find_product(table, "products", names[place], spec);
    run.unit_times[place] = by_rate ? 1 / paces[place] : paces[place];
  }
  return run;
}

}  // namespace

const std::vector<std::string>& product_keys() {
  static const std::vector<std::string> keys{
      "name",         "demand_mean",     "demand_variance", "demand_sd",     "demand_cv",
      "unit_time",    "production_rate", "setup_time",      "setup_cost",    "unit_cost",
      "holding_cost", "lost_sale_cost",  "backorder_cost",  "fill_rate",     "cycle_service",
      "max_stock",    "initial_stock",   "interarrival_cv", "order_size_cv", "setup_time_cv",
      "unit_time_cv", "min_lot",         "lot_multiple"};
  return keys;
}

std::vector<std::string> alternatives_to(const std::string& key) {
  for (const std::vector<std::string>& ways : std::vector<std::vector<std::string>>{
           {"demand_variance", "demand_sd", "demand_cv"},
           {"unit_time", "production_rate"},
           {"lost_sale_cost", "backorder_cost", "fill_rate", "cycle_service"}}) {
    if (std::ranges::find(ways, key) != ways.end()) return ways;
  }
  return {key};
}

void require_plant_keys(const TomlTable& file) {
  if (file.has("policy"))
    file.fail("policy", "this is a policy file, but a plant is expected here");
  if (file.has("plants")) file.fail("plants", "this is a study, but a plant is expected here");
  file.allow_only({"name", "time_unit", "hours_per_day", "days_per_week", "history_weekday",
                   "shortage", "delivery", "idle_keeps_setup", "demand", "timing", "horizon",
                   "initial_setup", "changeover", "product", "joint", "products", "history",
                   "tables"});
}

std::optional<double> read_quantity(const TomlTable& table, const std::string& key,
                                    const UnitConverter& units) {
  if (!table.holds_text(key)) return table.number(key);
  const std::optional<Measure> measure = parse_measure(table.required(key, &TomlTable::text));
  if (!measure || measure->unit.empty())
    table.fail(key, key + " must be a number, or one with its unit in quotes");
  try {
    return units.converted(key, *measure, "");
  } catch (const InputError& error) {
    table.fail(key, error.what());
  }
}

Plant read_plant(const PlantDocument& document) {
  const TomlTable& file = document.file;
  require_plant_keys(file);
  for (const char* key : {"products", "history"}) {
    if (file.has(key))
      file.fail(key, fmt::format("{} must be the name of a CSV table, in a plant's own file", key));
  }
  PlantSpec spec{
      .name = file.text("name").value_or(as_utf8(document.name)),
      .time_unit = file.text("time_unit").value_or(""),
      .changeover_time = document.changeover_time,
      .changeover_cost = document.changeover_cost,
      .shortage = read_switch<Shortage>(file, "shortage"),
      .delivery = read_switch<Delivery>(file, "delivery"),
      .demand = read_switch<DemandLaw>(file, "demand"),
      .idle_keeps_setup = file.flag("idle_keeps_setup").value_or(false),
      .horizon = read_quantity(file, "horizon", document.units),
      .timing = read_switch<Timing>(file, "timing"),
      .days_per_week =
          static_cast<int>(file.number_within("days_per_week", 1, 7, true).value_or(7)),
      .hours_per_day = document.units.hours_per_day
                           ? document.units.hours_per_day
                           : file.number_within("hours_per_day", 0.01, 24, false),
      .history_weekday = document.histories.empty()
                             ? static_cast<int>(file.choice("history_weekday", weekday_words()))
                             : document.history_weekday};
  const bool undrawable = document.fitted && spec.demand == DemandLaw::history;
  const bool by_history = !file.has("demand") || undrawable;
  if (by_history) spec.demand = implied_demand(document, spec.timing);
  if (undrawable && document.warn && !document.refit)
    document.warn(
        fmt::format("the history's periods are not the plant's time unit, so they cannot be drawn; "
                    "demand = \"{}\" takes their place",
                    word_for(spec.demand)));
  const std::optional<TomlTable> changeover = file.table("changeover");
  if (changeover) {
    changeover->allow_only({"time", "cost"});
    spec.changeover_time = changeover->matrix("time").value_or(document.changeover_time);
    spec.changeover_cost = changeover->matrix("cost").value_or(document.changeover_cost);
  }
  const std::vector<TomlTable>& products = document.products;
  for (std::size_t n = 0; n < products.size(); ++n) {
    const ProductReader reader(products[n], document.units);
    Product& product = spec.products.emplace_back(reader.without_demand(spec.shortage));
    if (!document.histories.empty()) product.demand_history = document.histories[n];
    reader.add_demand(product, spec.demand, document.refit || (document.fitted && by_history),
                      document.fitted ? &document.fitted->products[n] : nullptr);
  }
  if (const auto name = file.text("initial_setup"))
    spec.initial_setup = find_product(file, "initial_setup", *name, spec);
  for (const TomlTable& joint : file.tables("joint"))
    spec.joint_runs.push_back(read_joint_run(joint, spec));
  try {
    Plant plant(std::move(spec));
    review_bare_figures(document, plant);
    if (document.warn) warn_of_missing_variance(document, plant);
    return plant;
  } catch (const PlantError& error) {
    if (error.product != no_product) products[error.product].fail(error.key, error.what());
    const std::string_view prefix = "changeover.";
    if (changeover && error.key.starts_with(prefix)) {
      changeover->fail(error.key.substr(prefix.size()), error.what());
    }
    file.fail(error.key, error.what());
  }
}

PlantDocument parse_document(std::string_view toml, const std::string& file_name) {
  const TomlTable file = TomlTable::parse(toml, file_name);
  return {std::filesystem::path(file_name).stem().string(), file, file.tables("product")};
}

Plant parse_plant(std::string_view toml, const std::string& file_name) {
  return read_plant(parse_document(toml, file_name));
}

}  // namespace selsp
