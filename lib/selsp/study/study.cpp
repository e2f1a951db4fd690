#include "selsp/study/study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cmath>
#include <set>

#include "selsp/core/about.hpp"
#include "selsp/core/files.hpp"
#include "selsp/core/text.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/methods/settings.hpp"
#include "selsp/plant/traps.hpp"
#include "selsp/study/factorial.hpp"
#include "selsp/study/study_plants.hpp"

namespace selsp {
namespace {

std::string hash_of(std::string_view text) {
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true> crc;  // CRC-64/XZ
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:016x}", crc.checksum());
}

std::vector<std::uint64_t> read_seeds(const TomlTable& file) {
  if (!file.has("seeds")) return {1};
  std::vector<std::uint64_t> seeds;
  for (const auto& one : combinations({{"seeds", file.values("seeds")}}, file, Study::max_jobs)) {
    const double seed = one.front().number.value_or(-1);
    if (!(seed >= 0 && seed <= 1e15) || seed != std::floor(seed))
      file.fail("seeds", "seeds must be whole numbers from 0 to 1e15, not " + one.front().toml);
    seeds.push_back(static_cast<std::uint64_t>(seed));
  }
  return seeds;
}

std::vector<std::string> read_method_names(const MethodCatalogue& catalogue, const TomlTable& table,
                                           const std::string& key) {
  std::vector<std::string> names;
  for (const TomlValue& value : table.values(key)) {
    names.push_back(value.text == cyclic_schedule ? value.text : about(table.place(key), [&] {
      return catalogue.find(value.text).name;
    }));
    if (std::ranges::count(names, names.back()) > 1)
      table.fail(key, fmt::format("'{}' is named twice", names.back()));
  }
  return names;
}

void add_method_sets(const TomlTable& table, const MethodOptions& base, Study& study) {
  std::vector<std::string> keys{"names"};
  std::vector<Sweep> sweeps;
  std::vector<Setting> swept;
  for (const Setting& setting : study.catalogue.settings()) {
    keys.push_back(setting.key);
    if (!table.has(setting.key)) continue;
    sweeps.push_back({setting.key, table.values(setting.key)});
    swept.push_back(setting);
  }
  table.allow_only(keys);
  const std::vector<std::string> names = read_method_names(study.catalogue, table, "names");
  for (const auto& values : combinations(sweeps, table, Study::max_plants)) {
    MethodSet set{.names = names, .options = base};
    for (std::size_t i = 0; i < sweeps.size(); ++i) {
      TomlTable one = TomlTable::blank(table.place(sweeps[i].key));
      one.set(sweeps[i].key, values[i].toml);
      read_setting(one, swept[i], set.options);
      set.settings.emplace_back(sweeps[i].key, values[i].text);
    }
    for (const MethodSet& earlier : study.method_sets) {
      if (earlier.settings == set.settings &&
          (names.empty() || earlier.names.empty() ||
           std::ranges::find_first_of(names, earlier.names) != names.end()))
        table.fail("names", "an earlier [[methods]] has one of these with the same settings");
    }
    study.method_sets.push_back(std::move(set));
  }
}

AnalysisPlan read_analysis(const MethodCatalogue& catalogue, const TomlTable& table) {
  table.allow_only({"per_product", "categories", "splits", "groups", "rivals"});
  AnalysisPlan plan{.per_product = table.flag("per_product").value_or(false),
                    .categories = table.texts("categories").value_or(std::vector<std::string>())};
  if (const auto splits = table.table("splits")) {
    for (const std::string& key : splits->keys())
      plan.splits[key] = splits->required(key, &TomlTable::number);
  }
  if (const auto groups = table.table("groups")) {
    for (const std::string& key : groups->keys())
      plan.groups[key] = read_method_names(catalogue, *groups, key);
  }
  if (!table.has("rivals")) return plan;
  plan.rivals = table.required("rivals", &TomlTable::texts);
  if (plan.rivals.size() != 2) table.fail("rivals", "rivals must name two groups or methods");
  for (std::string& rival : plan.rivals) {
    if (!plan.groups.contains(rival))
      rival = about(table.place("rivals"), [&] { return catalogue.find(rival).name; });
  }
  return plan;
}

void check_columns(const TomlTable& table, const Study& study) {
  std::set<std::string> columns{"plant", "products"};
  for (const StudyPlant& plant : study.plants) {
    for (const auto& factor : plant.factors) columns.insert(factor.first);
  }
  const auto check = [&](const char* key, const std::string& name) {
    if (columns.contains(name)) return;
    table.fail(key, fmt::format("the plants have no factor '{}'; {}", name,
                                suggestion(name, {columns.begin(), columns.end()})));
  };
  for (const std::string& name : study.analysis.categories) check("categories", name);
  for (const auto& split : study.analysis.splits) check("splits", split.first);
}

/// A label is also a file's name.
void make_labels_distinct(std::vector<StudyPlant>& plants) {
  std::set<std::string> taken;
  for (StudyPlant& plant : plants) {
    const std::string label = plant.label;
    for (int copy = 2; !taken.insert(lower_case(plant.label)).second; ++copy)
      plant.label = fmt::format("{}~{}", label, copy);
  }
}

bool same_but_for_rounding(std::string_view first, std::string_view second) {
  const auto next_word = [](std::string_view& text) {
    const std::size_t length =
        std::clamp<std::size_t>(text.find_first_of(" ,[]\n"), 1, text.size());
    return std::exchange(text, text.substr(length)).substr(0, length);
  };
  while (!first.empty() && !second.empty()) {
    const std::string_view one = next_word(first);
    const std::string_view other = next_word(second);
    if (one == other) continue;
    const double value = plain_number(one).value_or(NAN);
    if (!(std::abs(value - plain_number(other).value_or(NAN)) <= 1e-13 * std::abs(value)))
      return false;
  }
  return first.empty() && second.empty();
}

void take_kept_plant(StudyPlant& entry, const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / "plants" / (entry.label + ".toml");
  if (std::error_code ignored; !entry.plant || !std::filesystem::is_regular_file(path, ignored))
    return;
  std::string kept = read_text(path, TomlTable::max_bytes);
  if (const std::string own = entry.text(); kept == own || !same_but_for_rounding(kept, own))
    return;
  entry.plant = parse_plant(kept, path.string());
  entry.kept_text = std::move(kept);
}

void add_jobs(Study& study, const std::string& shared_settings) {
  std::string ids;
  for (std::size_t p = 0; p < study.plants.size(); ++p) {
    const StudyPlant& plant = study.plants[p];
    std::string figures = plant.text();
    for (const auto& [key, value] : plant.factors) figures += fmt::format("{}={}\n", key, value);
    const std::string plant_hash = hash_of(plant.label + "\n" + figures);
    for (std::size_t m = 0; m < study.method_sets.size(); ++m) {
      const MethodSet& set = study.method_sets[m];
      std::string text =
          fmt::format("{} {} {}", plant_hash, shared_settings, fmt::join(set.names, ","));
      for (const auto& [key, value] : set.settings) text += fmt::format(" {}={}", key, value);
      for (const Method& added :
           set.names.empty() ? study.catalogue.added() : std::span<const Method>())
        text += " +" + added.name;
      for (const std::uint64_t seed : study.seeds) {
        study.jobs.push_back({p, m, seed, hash_of(fmt::format("{} {}", text, seed))});
        ids += study.jobs.back().id;
      }
    }
  }
  study.fingerprint = hash_of(ids);
}

}  // namespace

std::string StudyPlant::text() const {
  return plant && kept_text.empty() ? plant_to_toml(*plant) : kept_text;
}

Study load_study(const MethodCatalogue& catalogue, const std::filesystem::path& path,
                 const std::filesystem::path& folder) {
  Study study{.catalogue = catalogue, .text = read_text(path, TomlTable::max_bytes)};
  const TomlTable file = TomlTable::parse(study.text, path.string());
  if (file.has("product"))
    file.fail("product", "this is a plant file, but a study is expected here");
  // These hold for the whole study, so that all its costs come from the same demand.
  std::vector<Setting> shared = scoring_settings();
  shared.push_back(effort_settings().front());
  std::vector<std::string> keys{"name", "seeds", "keep_policies", "plants", "methods", "analysis"};
  for (const Setting& setting : shared) keys.push_back(setting.key);
  file.allow_only(keys);
  study.name = file.text("name").value_or(path.stem().string());
  study.seeds = read_seeds(file);
  study.keep_policies = file.flag("keep_policies").value_or(true);

  MethodOptions base;
  std::string shared_settings;
  for (const Setting& setting : shared) {
    const std::string& key = setting.key;
    read_setting(file, setting, base);
    if (file.has(key)) shared_settings += fmt::format("{}={} ", key, file.values(key).front().text);
  }
  base.scoring_effort = base.effort;
  for (const TomlTable& table : file.tables("methods")) add_method_sets(table, base, study);
  if (study.method_sets.empty()) study.method_sets.push_back({.options = base});

  const auto jobs_per_plant = static_cast<double>(study.method_sets.size() * study.seeds.size());
  if (jobs_per_plant > Study::max_jobs)
    file.fail("seeds",
              fmt::format("this makes more than {} jobs", describe_count(Study::max_jobs)));
  const double most_plants =
      std::min(Study::max_plants, std::floor(Study::max_jobs / jobs_per_plant));
  study.inputs.add(path);
  const auto warn = [&study](const std::string& warning) {
    constexpr std::size_t most_warnings = 3;
    if (study.warnings.size() < most_warnings && std::ranges::count(study.warnings, warning) == 0)
      study.warnings.push_back(warning);
  };
  for (const TomlTable& table : file.tables("plants")) {
    const double room = most_plants - static_cast<double>(study.plants.size());
    for (StudyPlant& plant : read_study_plants(table, path.parent_path(), room,
                                               {.warn = warn, .inputs = &study.inputs}))
      study.plants.push_back(std::move(plant));
  }
  if (study.plants.empty()) file.fail("plants", "a study needs at least one [[plants]]");
  make_labels_distinct(study.plants);
  for (StudyPlant& entry : study.plants) {
    if (!folder.empty()) take_kept_plant(entry, folder);
    if (!entry.plant) continue;
    for (const std::string& trap : model_traps(*entry.plant)) warn(entry.label + ": " + trap);
  }
  if (const auto analysis = file.table("analysis")) {
    study.analysis = read_analysis(catalogue, *analysis);
    check_columns(*analysis, study);
  }
  add_jobs(study, shared_settings);
  return study;
}

}  // namespace selsp
