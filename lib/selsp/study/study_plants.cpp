#include "selsp/study/study_plants.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"
#include "selsp/formats/plant_changes.hpp"
#include "selsp/formats/plant_tables.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/plant/design.hpp"
#include "selsp/study/factorial.hpp"

namespace selsp {
namespace fs = std::filesystem;
namespace {

/// A plant before anything is varied.
struct BasePlant {
  std::string label;
  Factors factors;
  std::function<PlantDocument()> open;
};

/// A pattern may have wildcards in its last part.
std::vector<fs::path> matching_files(const fs::path& pattern) {
  const std::string name = pattern.filename().string();
  std::error_code missing;
  if (fs::exists(pattern, missing) || name.find_first_of("*?[") == std::string::npos)
    return {pattern};
  std::vector<fs::path> found;
  const fs::path folder = pattern.has_parent_path() ? pattern.parent_path() : ".";
  for (const auto& entry : fs::directory_iterator(folder, missing)) {
    if (fnmatch(name.c_str(), entry.path().filename().c_str(), FNM_PERIOD) == 0)
      found.push_back(entry.path());
  }
  std::ranges::sort(found);
  return found;
}

std::vector<BasePlant> from_files(const TomlTable& table, const fs::path& folder,
                                  const TableOptions& options) {
  table.allow_only({"files", "vary", "scale"});
  std::vector<BasePlant> bases;
  for (const TomlValue& pattern : table.values("files")) {
    const std::vector<fs::path> paths = matching_files(folder / pattern.text);
    if (paths.empty()) table.fail("files", fmt::format("no file matches '{}'", pattern.text));
    for (const fs::path& path : paths)
      bases.push_back(
          {path.stem().string(), {}, [path, &options] { return open_plant(path, {options}); }});
  }
  return bases;
}

void read_range(const TomlTable& table, const char* key, Design::Range& range, double most) {
  const auto ends = table.numbers(key);
  if (!ends) return;
  if (ends->size() != 2 ||
      !(0 <= ends->front() && ends->front() <= ends->back() && ends->back() <= most))
    table.fail(key, fmt::format("{} must be [low, high], from 0 to {:g}", key, most));
  range = {ends->front(), ends->back()};
}

std::vector<BasePlant> from_design(const TomlTable& table, double limit) {
  table.allow_only({"design", "products", "points", "first_point", "only_points", "max_stock",
                    "shuffle_seed", "holding_to_lost_sale_cost", "setup_to_unit_time", "demand_cv",
                    "load", "diversity", "vary", "scale"});
  const std::vector<std::string> names{"main", "tractable"};
  const std::size_t kind = table.choice("design", names);
  Design design = kind == 0 ? Design() : tractable_design();
  const auto whole = [&](const char* key, double low, double high, double otherwise) {
    return static_cast<int>(table.number_within(key, low, high, true).value_or(otherwise));
  };
  design.products = whole("products", 1, Plant::max_products, design.products);
  design.seed = whole("shuffle_seed", 0, 1e9, 1);
  if (table.has("max_stock")) {
    const bool uncapped =
        table.values("max_stock").size() == 1 && table.values("max_stock").front().text == "none";
    design.max_stock = uncapped ? std::nullopt : std::optional(whole("max_stock", 0, 1e9, 0));
  }
  read_range(table, "holding_to_lost_sale_cost", design.holding_to_lost_sale_cost, 1e6);
  read_range(table, "setup_to_unit_time", design.setup_to_unit_time, 1e6);
  read_range(table, "demand_cv", design.demand_cv, 100);
  read_range(table, "load", design.load, 100);
  read_range(table, "diversity", design.diversity, 0.8);  // beyond it, values turn negative
  if (table.has("points") == table.has("only_points"))
    table.fail("points", "give either points or only_points");
  const double most = std::min(limit, 1e7 / design.products);
  std::vector<int> indices;
  if (table.has("points")) {
    indices.resize(whole("points", 1, most, 0));
    std::iota(indices.begin(), indices.end(), whole("first_point", 0, 1e9, 1));
  }
  for (const double index : table.numbers("only_points").value_or(std::vector<double>())) {
    if (!(index >= 0 && index <= 1e9) || index != std::floor(index) ||
        static_cast<double>(indices.size()) >= most)
      table.fail("only_points",
                 fmt::format("only_points must be at most {} whole numbers from 0 to 1e9",
                             describe_count(most)));
    indices.push_back(static_cast<int>(index));
  }

  std::vector<BasePlant> bases;
  for (const int index : indices) {
    const std::string label = fmt::format("{}-{}-{}", names[kind], design.products, index);
    Factors factors;
    for (const auto& [name, value] : design_point(design, index))
      factors.emplace_back(name, fmt::format("{:.6g}", value));
    bases.push_back({label, factors, [=] {
                       return parse_document(plant_to_toml(design_plant(design, index)), label);
                     }});
  }
  return bases;
}

void add_sweeps(const TomlTable& table, const std::string& prefix, bool scales,
                std::vector<Sweep>& sweeps, std::vector<PlantChange>& changes) {
  for (const std::string& key : table.keys()) {
    if (table.holds_table(key)) {
      add_sweeps(table.required(key, &TomlTable::table), prefix + key + ".", scales, sweeps,
                 changes);
      continue;
    }
    try {
      changes.emplace_back(prefix + key, scales);
    } catch (const InputError& error) {
      table.fail(key, error.what());
    }
    sweeps.push_back({prefix + key + (scales ? "_scale" : ""), table.values(key)});
  }
}

/// Jobs are found by their plant's text, so what has no bearing on them stays out of it.
Plant without_clock(const Plant& plant) {
  PlantSpec spec = plant.spec();
  spec.history_weekday = 0;
  if (!plant.rests()) spec.hours_per_day.reset();
  return Plant(std::move(spec));
}

StudyPlant varied(const BasePlant& base, const std::vector<Sweep>& sweeps,
                  const std::vector<PlantChange>& changes, const std::vector<TomlValue>& values) {
  StudyPlant plant{.label = base.label, .factors = base.factors};
  for (std::size_t i = 0; i < sweeps.size(); ++i) {
    std::erase_if(plant.factors, [&](const auto& factor) { return factor.first == sweeps[i].key; });
    plant.factors.emplace_back(sweeps[i].key, values[i].text);
  }
  PlantDocument document = base.open();
  try {
    plant.plant = without_clock(changed_plant(std::move(document), changes, values));
  } catch (const InputError& error) {
    if (changes.empty()) throw;
    plant.fault = error.what();
  }
  return plant;
}

}  // namespace

std::vector<StudyPlant> read_study_plants(const TomlTable& table, const fs::path& folder,
                                          double limit, const TableOptions& options) {
  if (table.has("files") == table.has("design"))
    table.fail("design", "each [[plants]] needs either files or design");
  const auto bases =
      table.has("files") ? from_files(table, folder, options) : from_design(table, limit);
  if (bases.empty()) table.fail("", "this [[plants]] has no plant");
  std::vector<Sweep> sweeps;
  std::vector<PlantChange> changes;
  if (const auto vary = table.table("vary")) add_sweeps(*vary, "", false, sweeps, changes);
  if (const auto scale = table.table("scale")) add_sweeps(*scale, "", true, sweeps, changes);
  const auto settings =
      combinations(sweeps, table, std::floor(limit / static_cast<double>(bases.size())));

  std::vector<StudyPlant> plants;
  try {
    for (const BasePlant& base : bases) {
      for (std::size_t i = 0; i < settings.size(); ++i) {
        plants.push_back(varied(base, sweeps, changes, settings[i]));
        plants.back().designed = table.has("design");
        if (settings.size() > 1) plants.back().label += fmt::format("-{}", i + 1);
      }
    }
  } catch (const InputError& error) {
    table.fail("files", error.what());
  }
  // One impossible combination is a failed job, but if all are, the specification is at fault.
  if (std::ranges::none_of(plants, [](const StudyPlant& plant) { return plant.plant.has_value(); }))
    table.fail("vary", "no combination gives a valid plant: " + plants.front().fault);
  return plants;
}

}  // namespace selsp
