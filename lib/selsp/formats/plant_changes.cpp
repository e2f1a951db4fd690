#include "selsp/formats/plant_changes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"

namespace selsp {
namespace {

bool among(const std::vector<std::string>& keys, const std::string& key) {
  return std::ranges::find(keys, key) != keys.end();
}

bool is_changeover(const PlantChange& change) {
  return change.owner == "changeover" && (change.key == "time" || change.key == "cost");
}

bool is_derived(const PlantChange& change) {
  return change.key == "load" || change.key == "changeover_growth" ||
         (is_changeover(change) && change.scales);
}

double number_of(const PlantChange& change, const TomlValue& value) {
  if (!value.number)
    throw InputError(fmt::format("{} must be a number, not {}", change.key, value.toml));
  return *value.number;
}

void change_product(TomlTable& product, const PlantChange& change, const TomlValue& value,
                    const UnitConverter& units) {
  if (change.scales) {
    if (!product.has(change.key))
      product.fail(change.key, fmt::format("there is no {} to scale", change.key));
    const double given = read_quantity(product, change.key, units).value_or(0);
    product.set(change.key, toml_number(given * number_of(change, value)));
    return;
  }
  for (const std::string& key : alternatives_to(change.key)) product.erase(key);
  product.set(change.key, value.toml);
}

void change_document(PlantDocument& document, const PlantChange& change, const TomlValue& value) {
  if (is_changeover(change)) {
    if (!document.file.has("changeover")) document.file.set("changeover", "{}");
    document.file.required("changeover", &TomlTable::table).set(change.key, value.toml);
    return;
  }
  if (!among(product_keys(), change.key)) {
    if (change.scales) return change_product(document.file, change, value, document.units);
    document.file.set(change.key, value.toml);
    return;
  }
  bool found = false;
  for (TomlTable& product : document.products) {
    if (!change.owner.empty() && product.text("name") != change.owner) continue;
    change_product(product, change, value, document.units);
    found = true;
  }
  if (!found) throw InputError(fmt::format("the plant has no product '{}'", change.owner));
}

/// A changeover to the next product in the file takes that product's setup time, and one to the
/// farthest `growth` times more (Mesquita and Tomotani 2022, table 1).
ChangeoverMatrix growing_changeovers(const Plant& plant, double growth) {
  const int count = plant.size();
  ChangeoverMatrix times(count, std::vector<double>(count));
  for (int from = 0; from < count; ++from) {
    for (int ahead = 1; ahead < count; ++ahead) {
      const int to = (from + ahead) % count;
      times[from][to] = plant.spec().products[to].setup_time *
                        (1 + growth * (ahead - 1) / std::max(1, count - 2));
    }
  }
  return times;
}

Plant with_derived(const Plant& plant, const PlantChange& change, double value) {
  PlantSpec spec = plant.spec();
  if (change.key == "changeover_growth") {
    spec.changeover_time = growing_changeovers(plant, value);
  } else if (change.key == "load") {
    // By the given means: a study finds its jobs by these unit times, to the last bit.
    double load = 0;
    for (const Product& product : spec.products) load += product.demand_mean * product.unit_time;
    const double factor = change.scales ? value : value / (load * plant.time_stretch());
    for (Product& product : spec.products) product.unit_time *= factor;
    for (JointRun& run : spec.joint_runs) {
      for (double& time : run.unit_times) time *= factor;
    }
  } else {
    ChangeoverMatrix& matrix = change.key == "time" ? spec.changeover_time : spec.changeover_cost;
    if (matrix.empty()) throw InputError(fmt::format("the plant has no changeover.{}", change.key));
    for (auto& row : matrix) {
      for (double& entry : row) entry *= value;
    }
  }
  return Plant(std::move(spec));
}

}  // namespace

PlantChange::PlantChange(const std::string& path, bool multiplies) : key(path), scales(multiplies) {
  if (const std::size_t dot = path.rfind('.'); dot != std::string::npos) {
    owner = path.substr(0, dot);
    key = path.substr(dot + 1);
  }
  std::vector<std::string> known = product_keys();
  std::erase(known, "name");
  if (owner.empty()) {
    known.insert(known.end(), {"shortage", "delivery", "idle_keeps_setup", "demand", "timing",
                               "horizon", "initial_setup", "days_per_week", "load"});
    if (!scales) known.emplace_back("changeover_growth");
  }
  if (!is_changeover(*this) && !among(known, key))
    throw InputError(fmt::format("unknown plant key '{}'; {}", key, suggestion(key, known)));
}

Plant changed_plant(PlantDocument document, const std::vector<PlantChange>& changes,
                    const std::vector<TomlValue>& values) {
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (!is_derived(changes[i])) change_document(document, changes[i], values[i]);
  }
  Plant plant = read_plant(document);
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (is_derived(changes[i]))
      plant = with_derived(plant, changes[i], number_of(changes[i], values[i]));
  }
  return plant;
}

}  // namespace selsp
