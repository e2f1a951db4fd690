#include "selsp/formats/plant_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/core/files.hpp"
#include "selsp/core/text.hpp"
#include "selsp/formats/plant_changes.hpp"
#include "selsp/plant/traps.hpp"
#include "selsp/spreadsheets/changeovers.hpp"
#include "selsp/spreadsheets/history.hpp"
#include "selsp/spreadsheets/product_rows.hpp"

namespace selsp {
namespace fs = std::filesystem;
namespace {

void read_table_options(const TomlTable& file, TableOptions& options) {
  const auto hours = file.number_within("hours_per_day", 0.01, 24, false);
  if (!options.hours_per_day) options.hours_per_day = hours;
  const auto table = file.table("tables");
  if (!table) return;
  table->allow_only({"decimal", "date_order", "encoding", "columns"});
  if (options.decimal == TableOptions::Decimal::detect)
    options.decimal = static_cast<TableOptions::Decimal>(table->choice("decimal", decimal_words()));
  if (options.date_order == TableOptions::DateOrder::detect)
    options.date_order =
        static_cast<TableOptions::DateOrder>(table->choice("date_order", date_order_words()));
  if (options.encoding.empty()) options.encoding = table->text("encoding").value_or("");
  if (const auto columns = table->table("columns")) {
    columns->allow_only(mappable_keys());
    for (const std::string& key : columns->keys()) {
      for (const TomlValue& header : columns->values(key))
        options.columns.emplace_back(key, header.text);
    }
  }
}

/// The file that a key names, if it does so and none is given in its place. The key is used up.
fs::path pointed_to(TomlTable table, const char* key, const fs::path& folder,
                    const fs::path& given) {
  if (!table.holds_text(key)) return given;
  const fs::path path = folder / table.required(key, &TomlTable::text);
  table.erase(key);
  return given.empty() ? path : given;
}

void attach_products(PlantDocument& document, const Sheet& sheet, const PlantOptions& options) {
  const Header header(sheet, product_keys());
  const auto require = [&](const std::string& key, bool elsewhere) {
    const std::vector<std::string> ways = alternatives_to(key);
    const auto supplied = [&](const std::string& way) {
      return header.has(way) || std::ranges::any_of(options.changes, [&](const auto& change) {
               return change.first.ends_with(way);
             });
    };
    if (!elsewhere && std::ranges::none_of(ways, supplied)) static_cast<void>(header.require(key));
  };
  require("name", false);
  for (const auto& [key, heading] : options.tables.columns) {
    if (std::ranges::count(product_keys(), key) > 0 && !header.has(key))
      throw InputError(
          fmt::format("{}: there is no column '{}' for {}", sheet.place(header.row), heading, key));
  }
  header.report_others(product_keys());
  require("demand_mean", !options.history.empty());
  require("setup_time", !options.changeovers.empty());
  for (const char* key : {"unit_time", "holding_cost", "lost_sale_cost"}) require(key, false);
  if (sheet.rows() - header.row > std::size_t{2} * Plant::max_products) {
    throw TooLargeError(fmt::format("{}: has {} rows, and a plant at most {} products",
                                    sheet.name(), sheet.rows() - header.row - 1,
                                    Plant::max_products));
  }
  for (const ProductRow& row : read_product_rows(header, document.units)) {
    TomlTable& product = document.products.emplace_back(TomlTable::blank(row.place));
    product.set("name", toml_string(row.name));
    for (const auto& [key, value] : row.figures) product.set(key, toml_number(value));
    if (row.figures.contains("backorder_cost") && !document.file.has("shortage"))
      document.file.set("shortage", toml_string("backorder"));
  }
}

void attach_history(PlantDocument& document, const PlantOptions& options,
                    const ProductNames& names) {
  const std::string file_name = options.history.string();
  const auto warn = [&](const std::string& message) {
    if (options.tables.warn) options.tables.warn(file_name + ": " + message);
  };
  const std::string unit = lower_case(document.units.time_unit);
  if (!unit.empty() && unit != "day" && unit != "days" && unit != "d")
    document.file.fail("time_unit", "a history is counted in days, so time_unit must be \"day\"");
  const History history = options.history_as_read != nullptr
                              ? *options.history_as_read
                              : read_history(Sheet::load(options.history, options.tables));
  document.histories.assign(names.all().size(), std::vector<double>(history.days()));
  std::vector<bool> found(names.all().size());
  std::vector<std::string> others;
  for (std::size_t i = 0; i < history.products.size(); ++i) {
    const auto product = names.find(history.products[i]);
    if (!product) others.push_back(history.products[i]);
    if (!product) continue;
    found[*product] = true;
    std::vector<double>& series = document.histories[*product];
    std::ranges::transform(series, history.quantities[i], series.begin(), std::plus<>());
  }
  for (std::size_t n = 0; n < found.size(); ++n) {
    const std::string& name = names.all()[n];
    if (found[n]) continue;
    // Beside names that match nothing, a product without orders is more likely spelt otherwise.
    if (!others.empty() && document.products[n].values("demand_mean").empty()) {
      const std::vector<std::string> some(
          others.begin(), others.begin() + std::min<std::ptrdiff_t>(std::ssize(others), 50));
      throw InputError(fmt::format(
          "{}: has no orders for '{}'; {}. If it has no demand, give it a demand_mean of 0",
          file_name, name, suggestion(name, some)));
    }
    warn(fmt::format("has no orders for '{}'", name));
  }
  if (!others.empty())
    warn(fmt::format("{} products are not the plant's, and are left out; the first is {}",
                     others.size(), quoted_cell(others[0])));
}

/// Where the table is silent, a product's own setup applies. One without a setup time of its own,
/// which an idle machine needs, gets the mean of the changeovers to it.
ChangeoverMatrix completed(const ChangeoverEntries& entries, const std::string& key,
                           const Sheet& sheet, PlantDocument& document, const ProductNames& names) {
  ChangeoverMatrix matrix(entries.size(), std::vector<double>(entries.size()));
  int missing = 0;
  bool averaged = false;
  for (std::size_t to = 0; to < entries.size(); ++to) {
    const std::optional<double> own = read_quantity(document.products[to], key, document.units);
    double sum = 0;
    for (std::size_t from = 0; from < entries.size(); ++from) {
      const std::optional<double>& entry = entries[from][to];
      matrix[from][to] = entry.value_or(from == to ? 0 : own.value_or(0));
      if (from == to) continue;
      if (!entry && !own) {
        throw InputError(
            fmt::format("{}: from '{}' to '{}' is missing, and that product has no {} of its own",
                        sheet.name(), names.all()[from], names.all()[to], key));
      }
      missing += entry ? 0 : 1;
      sum += matrix[from][to];
    }
    if (own) continue;
    document.products[to].set(
        key, toml_number(sum / std::max(1.0, static_cast<double>(entries.size()) - 1)));
    averaged = true;
  }
  if (missing > 0)
    sheet.warn(fmt::format("{} pairs are missing, and take the next product's {}", missing, key));
  if (averaged)
    sheet.warn(fmt::format(
        "from an idle machine, a product without a {} takes the mean of the changeovers to it",
        key));
  return matrix;
}

void attach_changeovers(PlantDocument& document, const Sheet& sheet, const ProductNames& names,
                        bool of_costs) {
  const ChangeoverTable table = read_changeovers(sheet, names, document.units, of_costs);
  if (!table.times.empty())
    document.changeover_time = completed(table.times, "setup_time", sheet, document, names);
  if (!table.costs.empty())
    document.changeover_cost = completed(table.costs, "setup_cost", sheet, document, names);
}

TomlValue typed_value(const std::string& text) {
  if (const auto number = plain_number(text)) return {toml_number(*number), text, number};
  return {text == "true" || text == "false" ? text : toml_string(text), text};
}

}  // namespace

const std::vector<std::string>& decimal_words() {
  static const std::vector<std::string> words{"detect", "point", "comma"};
  return words;
}

const std::vector<std::string>& date_order_words() {
  static const std::vector<std::string> words{"detect", "dmy", "mdy", "ymd"};
  return words;
}

void attach_tables(PlantDocument& document, const fs::path& folder, PlantOptions options) {
  TomlTable& file = document.file;
  require_plant_keys(file);
  read_table_options(file, options.tables);
  if (!options.time_unit.empty()) file.set("time_unit", toml_string(options.time_unit));
  document.units = {file.text("time_unit").value_or(""), options.tables.hours_per_day};
  document.refit = options.refit;
  document.warn = options.tables.warn;
  options.history = pointed_to(file, "history", folder, options.history);
  if (const auto changeover = file.table("changeover")) {
    for (const auto& [key, path] :
         {std::pair{"time", &options.changeovers}, {"cost", &options.changeover_costs}}) {
      *path = pointed_to(*changeover, key, folder, *path);
      if (!path->empty()) TomlTable(*changeover).erase(key);
    }
  }
  if (!file.has("time_unit") && (options.tables.hours_per_day || !options.history.empty()))
    file.set("time_unit", toml_string("day"));
  if (file.has("products") && file.has("product"))
    file.fail("products", "give either products or [[product]], not both");
  if (const fs::path path = pointed_to(file, "products", folder, options.products); !path.empty())
    attach_products(document, Sheet::load(path, options.tables), options);

  std::vector<std::string> list;
  for (const TomlTable& product : document.products) {
    list.push_back(product.required("name", &TomlTable::text));
    if (list.size() > Plant::max_products) return;  // reading the plant will say so
    if (std::ranges::count(list, list.back()) > 1)
      product.fail("name", fmt::format("duplicate product name '{}'", list.back()));
  }
  if (list.empty()) return;
  const ProductNames names(list);
  if (!options.history.empty()) attach_history(document, options, names);
  if (!options.changeovers.empty())
    attach_changeovers(document, Sheet::load(options.changeovers, options.tables), names, false);
  if (!options.changeover_costs.empty())
    attach_changeovers(document, Sheet::load(options.changeover_costs, options.tables), names,
                       true);
}

bool has_table_name(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return extension == ".csv" || extension == ".tsv" || extension == ".tab" || extension == ".txt" ||
         extension == ".ods" || extension.starts_with(".xls");
}

bool is_table_file(const fs::path& path) {
  if (!has_table_name(path)) return false;
  const std::string start = first_bytes(path);
  return !(start.starts_with("name = \"") || start.starts_with("policy = \"") ||
           start.starts_with("selsp-archive "));
}

PlantDocument open_plant(const fs::path& path, PlantOptions options) {
  if (is_table_file(path)) {
    PlantDocument document{path.stem().string(), TomlTable::blank(path.string())};
    options.products = path;
    attach_tables(document, {}, options);
    return document;
  }
  if (options.tables.inputs != nullptr) options.tables.inputs->add(path);
  PlantDocument document = parse_document(read_text(path, TomlTable::max_bytes), path.string());
  attach_tables(document, path.parent_path(), options);
  return document;
}

Plant load_plant(const fs::path& path, const PlantOptions& options) {
  std::vector<PlantChange> changes;
  std::vector<TomlValue> values;
  for (const auto& [key, value] : options.changes) {
    changes.emplace_back(key, false);
    values.push_back(typed_value(value));
  }
  Plant plant = changed_plant(open_plant(path, options), changes, values);
  if (options.tables.warn) std::ranges::for_each(model_traps(plant), options.tables.warn);
  return plant;
}

Plant load_plant(const fs::path& path) { return load_plant(path, {}); }

}  // namespace selsp
