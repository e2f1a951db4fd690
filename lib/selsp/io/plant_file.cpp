#include "selsp/io/plant_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/io/files.hpp"
#include "selsp/io/toml_table.hpp"
#include "selsp/plant/switches.hpp"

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

double read_variance(const TomlTable& table, double mean) {
  const std::string key = stated_as(table, "demand_variance");
  if (key.empty()) return mean;
  const double value = table.required(key, &TomlTable::number);
  if (value < 0) table.fail(key, fmt::format("{} must not be negative, but is {}", key, value));
  if (key == "demand_variance") return value;
  const double deviation = key == "demand_sd" ? value : value * mean;
  return deviation * deviation;
}

double read_unit_time(const TomlTable& table) {
  if (stated_as(table, "unit_time") != "production_rate") {
    return table.required("unit_time", &TomlTable::number);
  }
  const double rate = table.required("production_rate", &TomlTable::number);
  if (rate <= 0) table.fail("production_rate", "production_rate must be above 0");
  return 1 / rate;
}

Product read_product(TomlTable table, Shortage shortage) {
  if (const auto name = table.text("name")) table.set_subject(fmt::format("product '{}'", *name));
  table.allow_only(product_keys());
  if (stated_as(table, "lost_sale_cost").empty()) {
    const char* key = shortage == Shortage::lost ? "lost_sale_cost" : "backorder_cost";
    table.fail(key,
               fmt::format("{} is missing; give it, or a target: fill_rate or cycle_service", key));
  }
  Product product{.name = table.required("name", &TomlTable::text),
                  .demand_mean = table.required("demand_mean", &TomlTable::number),
                  .unit_time = read_unit_time(table),
                  .setup_time = table.required("setup_time", &TomlTable::number),
                  .setup_cost = table.number("setup_cost").value_or(0),
                  .unit_cost = table.number("unit_cost").value_or(0),
                  .holding_cost = table.required("holding_cost", &TomlTable::number),
                  .lost_sale_cost = table.number("lost_sale_cost").value_or(0),
                  .initial_stock = table.number("initial_stock").value_or(0),
                  .backorder_cost = table.number("backorder_cost").value_or(0),
                  .fill_rate = table.number("fill_rate"),
                  .cycle_service = table.number("cycle_service"),
                  .interarrival_cv = table.number("interarrival_cv").value_or(1),
                  .order_size_cv = table.number("order_size_cv").value_or(1),
                  .setup_time_cv = table.number("setup_time_cv").value_or(0),
                  .unit_time_cv = table.number("unit_time_cv").value_or(0)};
  product.demand_variance = read_variance(table, product.demand_mean);
  if (const auto cap = table.number_within("max_stock", 0, Plant::max_quantity, true))
    product.max_stock = static_cast<int>(*cap);
  return product;
}

template <class Switch>
Switch read_switch(const TomlTable& file, const char* key) {
  return static_cast<Switch>(file.choice(key, words_for(Switch{})));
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

void write_matrix(std::string& toml, const char* key, const ChangeoverMatrix& matrix) {
  if (matrix.empty()) return;
  toml += fmt::format("{} = [\n", key);
  for (const auto& row : matrix) toml += fmt::format("  [{}],\n", fmt::join(row, ", "));
  toml += "]\n";
}

}  // namespace

const std::vector<std::string>& product_keys() {
  static const std::vector<std::string> keys{
      "name",         "demand_mean",     "demand_variance", "demand_sd",     "demand_cv",
      "unit_time",    "production_rate", "setup_time",      "setup_cost",    "unit_cost",
      "holding_cost", "lost_sale_cost",  "backorder_cost",  "fill_rate",     "cycle_service",
      "max_stock",    "initial_stock",   "interarrival_cv", "order_size_cv", "setup_time_cv",
      "unit_time_cv"};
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

Plant read_plant(const PlantDocument& document) {
  const TomlTable& file = document.file;
  if (file.has("policy"))
    file.fail("policy", "this is a policy file, but a plant is expected here");
  file.allow_only({"name", "time_unit", "shortage", "delivery", "idle_keeps_setup", "demand",
                   "horizon", "initial_setup", "changeover", "product", "joint"});
  PlantSpec spec{.name = file.text("name").value_or(document.name),
                 .time_unit = file.text("time_unit").value_or(""),
                 .shortage = read_switch<Shortage>(file, "shortage"),
                 .delivery = read_switch<Delivery>(file, "delivery"),
                 .demand = read_switch<DemandLaw>(file, "demand"),
                 .idle_keeps_setup = file.flag("idle_keeps_setup").value_or(false),
                 .horizon = file.number("horizon")};
  const std::optional<TomlTable> changeover = file.table("changeover");
  if (changeover) {
    changeover->allow_only({"time", "cost"});
    spec.changeover_time = changeover->matrix("time").value_or(ChangeoverMatrix());
    spec.changeover_cost = changeover->matrix("cost").value_or(ChangeoverMatrix());
  }
  const std::vector<TomlTable>& products = document.products;
  for (const TomlTable& product : products)
    spec.products.push_back(read_product(product, spec.shortage));
  if (const auto name = file.text("initial_setup"))
    spec.initial_setup = find_product(file, "initial_setup", *name, spec);
  for (const TomlTable& joint : file.tables("joint"))
    spec.joint_runs.push_back(read_joint_run(joint, spec));
  try {
    return Plant(std::move(spec));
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

PlantDocument open_plant(const std::filesystem::path& path) {
  return parse_document(decode_text(read_file(path, TomlTable::max_bytes), path), path.string());
}

Plant parse_plant(std::string_view toml, const std::string& file_name) {
  return read_plant(parse_document(toml, file_name));
}

Plant load_plant(const std::filesystem::path& path) { return read_plant(open_plant(path)); }

std::string plant_to_toml(const Plant& plant) {
  const PlantSpec& spec = plant.spec();
  std::string toml = fmt::format("name = {}\n", toml_string(spec.name));
  if (!spec.time_unit.empty()) toml += fmt::format("time_unit = {}\n", toml_string(spec.time_unit));
  if (plant.backorders()) toml += fmt::format("shortage = \"{}\"\n", word_for(spec.shortage));
  if (plant.lots()) toml += fmt::format("delivery = \"{}\"\n", word_for(spec.delivery));
  if (!plant.whole_units()) toml += fmt::format("demand = \"{}\"\n", word_for(spec.demand));
  if (spec.idle_keeps_setup) toml += "idle_keeps_setup = true\n";
  if (spec.horizon) toml += fmt::format("horizon = {}\n", *spec.horizon);
  if (spec.initial_setup != no_product)
    toml += fmt::format("initial_setup = {}\n", toml_string(plant[spec.initial_setup].name));
  if (!spec.changeover_time.empty() || !spec.changeover_cost.empty()) toml += "\n[changeover]\n";
  write_matrix(toml, "time", spec.changeover_time);
  write_matrix(toml, "cost", spec.changeover_cost);
  for (const Product& product : spec.products) {
    toml += fmt::format("\n[[product]]\nname = {}\n", toml_string(product.name));
    const auto write = [&](const char* key, double value, bool needed = true) {
      if (needed) toml += fmt::format("{} = {}\n", key, toml_number(value));
    };
    write("demand_mean", product.demand_mean);
    write("demand_variance", product.demand_variance);
    write("unit_time", product.unit_time);
    write("setup_time", product.setup_time);
    write("setup_cost", product.setup_cost, product.setup_cost != 0);
    write("unit_cost", product.unit_cost, product.unit_cost != 0);
    write("holding_cost", product.holding_cost);
    if (const auto target = product.target()) {
      write(product.fill_rate ? "fill_rate" : "cycle_service", *target);
    } else {
      write(plant.backorders() ? "backorder_cost" : "lost_sale_cost",
            product.backorder_cost + product.lost_sale_cost);
    }
    write("max_stock", product.max_stock.value_or(0), product.max_stock.has_value());
    write("initial_stock", product.initial_stock, product.initial_stock != 0);
    write("interarrival_cv", product.interarrival_cv, product.interarrival_cv != 1);
    write("order_size_cv", product.order_size_cv, product.order_size_cv != 1);
    write("setup_time_cv", product.setup_time_cv, product.setup_time_cv != 0);
    write("unit_time_cv", product.unit_time_cv, product.unit_time_cv != 0);
  }
  for (const JointRun& run : spec.joint_runs) {
    toml += fmt::format(
        "\n[[joint]]\nproducts = [{}, {}]\nunit_time = [{}]\nsetup_time = {}\nsetup_cost = {}\n",
        toml_string(plant[run.products[0]].name), toml_string(plant[run.products[1]].name),
        fmt::join(run.unit_times, ", "), run.setup_time, run.setup_cost);
  }
  return toml;
}

}  // namespace selsp
