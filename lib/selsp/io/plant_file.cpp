#include "selsp/io/plant_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/io/files.hpp"
#include "selsp/io/toml_table.hpp"

namespace selsp {
namespace {

/// Which of several ways to state one thing the table uses; empty if none.
std::string at_most_one_of(const TomlTable& table, const std::vector<std::string>& keys) {
  std::string found;
  for (const std::string& key : keys) {
    if (!table.has(key)) continue;
    if (!found.empty()) table.fail(key, fmt::format("give either {} or {}, not both", found, key));
    found = key;
  }
  return found;
}

double read_variance(const TomlTable& table, double mean) {
  const std::string key = at_most_one_of(table, {"demand_variance", "demand_sd", "demand_cv"});
  if (key.empty()) return mean;
  const double value = table.required(key, &TomlTable::number);
  if (value < 0) table.fail(key, fmt::format("{} must not be negative, but is {}", key, value));
  if (key == "demand_variance") return value;
  const double deviation = key == "demand_sd" ? value : value * mean;
  return deviation * deviation;
}

double read_unit_time(const TomlTable& table) {
  if (at_most_one_of(table, {"unit_time", "production_rate"}) != "production_rate") {
    return table.required("unit_time", &TomlTable::number);
  }
  const double rate = table.required("production_rate", &TomlTable::number);
  if (rate <= 0) table.fail("production_rate", "production_rate must be above 0");
  return 1 / rate;
}

Product read_product(TomlTable table) {
  if (const auto name = table.text("name")) table.set_subject(fmt::format("product '{}'", *name));
  table.allow_only({"name", "demand_mean", "demand_variance", "demand_sd", "demand_cv", "unit_time",
                    "production_rate", "setup_time", "setup_cost", "unit_cost", "holding_cost",
                    "lost_sale_cost", "max_stock", "initial_stock"});
  Product product{.name = table.required("name", &TomlTable::text),
                  .demand_mean = table.required("demand_mean", &TomlTable::number),
                  .unit_time = read_unit_time(table),
                  .setup_time = table.required("setup_time", &TomlTable::number),
                  .setup_cost = table.number("setup_cost").value_or(0),
                  .unit_cost = table.number("unit_cost").value_or(0),
                  .holding_cost = table.required("holding_cost", &TomlTable::number),
                  .lost_sale_cost = table.required("lost_sale_cost", &TomlTable::number),
                  .initial_stock = table.number("initial_stock").value_or(0)};
  product.demand_variance = read_variance(table, product.demand_mean);
  if (const auto cap = table.whole_number("max_stock")) {
    if (*cap < 0 || *cap > Plant::max_quantity) {
      table.fail("max_stock", fmt::format("max_stock must be between 0 and {:g}, but is {}",
                                          Plant::max_quantity, *cap));
    }
    product.max_stock = static_cast<int>(*cap);
  }
  return product;
}

void check_switches(const TomlTable& file) {
  for (const auto& [key, only] :
       {std::pair{"shortage", "lost"}, {"delivery", "unit"}, {"demand", "compound-poisson"}}) {
    const std::string value = file.text(key).value_or(only);
    if (value == only) continue;
    file.fail(key, fmt::format("{} = \"{}\" is not supported; only \"{}\" is", key, value, only));
  }
  if (file.flag("idle_keeps_setup").value_or(false)) {
    file.fail("idle_keeps_setup", "idle_keeps_setup = true is not supported");
  }
}

void write_matrix(std::string& toml, const char* key, const ChangeoverMatrix& matrix) {
  if (matrix.empty()) return;
  toml += fmt::format("{} = [\n", key);
  for (const auto& row : matrix) toml += fmt::format("  [{}],\n", fmt::join(row, ", "));
  toml += "]\n";
}

}  // namespace

Plant parse_plant(std::string_view toml, const std::string& file_name) {
  const TomlTable file = TomlTable::parse(toml, file_name);
  if (file.has("policy"))
    file.fail("policy", "this is a policy file, but a plant is expected here");
  file.allow_only({"name", "time_unit", "shortage", "delivery", "idle_keeps_setup", "demand",
                   "changeover", "product"});
  check_switches(file);
  PlantSpec spec{
      .name = file.text("name").value_or(std::filesystem::path(file_name).stem().string()),
      .time_unit = file.text("time_unit").value_or("")};
  const std::optional<TomlTable> changeover = file.table("changeover");
  if (changeover) {
    changeover->allow_only({"time", "cost"});
    spec.changeover_time = changeover->matrix("time").value_or(ChangeoverMatrix());
    spec.changeover_cost = changeover->matrix("cost").value_or(ChangeoverMatrix());
  }
  const std::vector<TomlTable> products = file.tables("product");
  for (const TomlTable& product : products) spec.products.push_back(read_product(product));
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

Plant load_plant(const std::filesystem::path& path) {
  return parse_plant(decode_text(read_file(path, TomlTable::max_bytes), path), path.string());
}

std::string plant_to_toml(const Plant& plant) {
  const PlantSpec& spec = plant.spec();
  std::string toml = fmt::format("name = {}\n", toml_string(spec.name));
  if (!spec.time_unit.empty()) toml += fmt::format("time_unit = {}\n", toml_string(spec.time_unit));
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
    write("lost_sale_cost", product.lost_sale_cost);
    write("max_stock", product.max_stock.value_or(0), product.max_stock.has_value());
    write("initial_stock", product.initial_stock, product.initial_stock != 0);
  }
  return toml;
}

}  // namespace selsp
