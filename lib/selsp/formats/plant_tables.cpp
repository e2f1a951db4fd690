#include "selsp/formats/plant_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "selsp/core/error.hpp"
#include "selsp/core/files.hpp"
#include "selsp/core/text.hpp"
#include "selsp/formats/plant_changes.hpp"
#include "selsp/formats/plant_history.hpp"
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
  table->allow_only({"decimal", "date_order", "encoding", "columns", "period", "layout", "units",
                     "changeover_unit", "sheet", "sheets"});
  const auto choose = [&]<class Choice>(Choice& option, const char* key,
                                        const std::vector<std::string>& words) {
    if (option == Choice::detect) option = static_cast<Choice>(table->choice(key, words));
  };
  choose(options.decimal, "decimal", decimal_words());
  choose(options.date_order, "date_order", date_order_words());
  choose(options.period, "period", period_words());
  choose(options.layout, "layout", layout_words());
  if (options.encoding.empty()) options.encoding = table->text("encoding").value_or("");
  if (options.changeover_unit.empty())
    options.changeover_unit = table->text("changeover_unit").value_or("");
  const auto add_pairs = [&](TableOptions::Pairs& pairs, const char* name,
                             const std::vector<std::string>& keys) {
    const auto given = table->table(name);
    if (!given) return;
    given->allow_only(keys);
    for (const std::string& key : given->keys()) {
      for (const TomlValue& value : given->values(key)) pairs.emplace_back(key, value.text);
    }
  };
  add_pairs(options.columns, "columns", mappable_keys());
  add_pairs(options.units, "units", product_keys());
  add_pairs(options.sheets, "sheets", table_kind_words());
  if (const auto sheet = table->text("sheet")) options.sheets.emplace_back("", *sheet);
}

/// The units of the tables depend on it, so a change to it is made before they are read.
int working_days(TomlTable& file, const PlantOptions& options) {
  for (const auto& [key, value] : options.changes) {
    if (key == "days_per_week") file.set(key, plain_number(value) ? value : toml_string(value));
  }
  return static_cast<int>(file.number_within("days_per_week", 1, 7, true).value_or(7));
}

/// Turns figures that only a table has into those of a product.
void resolve_table_figures(ProductRow& row, const Sheet& sheet) {
  std::map<std::string, double>& figures = row.figures;
  if (const auto per_cycle = figures.extract("units_per_cycle")) {
    if (!(per_cycle.mapped() > 0))
      throw InputError(row.place + ": units_per_cycle must be above 0");
    if (figures.contains("unit_time")) {
      figures["unit_time"] /= per_cycle.mapped();
    } else if (row.rate_in_cycles) {
      figures["production_rate"] *= per_cycle.mapped();
    } else {
      sheet.warn(
          "the rates are taken as units, so the units per cycle are not used; for cycles, write "
          "\"cycles per hour\"");
    }
  }
  if (const auto time = figures.extract("min_run_time")) {
    if (!figures.contains("unit_time") && !figures.contains("production_rate"))
      throw InputError(row.place + ": a least run time needs a rate beside it");
    const double rate =
        figures.contains("unit_time") ? 1 / figures["unit_time"] : figures["production_rate"];
    figures["min_lot"] = std::ceil(time.mapped() * rate - 1e-6);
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
  std::vector<std::string> keys = product_keys();
  keys.emplace_back("units_per_cycle");
  const Header header(sheet, keys);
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
    if (std::ranges::count(keys, key) > 0 && !header.has(key))
      throw InputError(
          fmt::format("{}: there is no column '{}' for {}", sheet.place(header.row), heading, key));
  }
  header.report_others(keys);
  require("demand_mean", !options.history.empty());
  require("setup_time", !options.changeovers.empty());
  for (const char* key : {"unit_time", "holding_cost", "lost_sale_cost"}) require(key, false);
  if (sheet.rows() - header.row > std::size_t{2} * Plant::max_products) {
    throw TooLargeError(fmt::format("{}: has {} rows, and a plant at most {} products",
                                    sheet.name(), sheet.rows() - header.row - 1,
                                    Plant::max_products));
  }
  ProductRows table = read_product_rows(header, keys, document.units);
  document.bare.columns = table.bare;
  document.bare.in_mixed_table = table.names_times;
  document.bare.beside_units |= table.names_times;
  document.bare.paced_by_clock = table.paced_by_clock;
  for (ProductRow& row : table.rows) {
    resolve_table_figures(row, sheet);
    TomlTable& product = document.products.emplace_back(TomlTable::blank(row.place));
    product.set("name", toml_string(row.name));
    for (const auto& [key, value] : row.figures) product.set(key, toml_number(value));
    if (row.figures.contains("backorder_cost") && !document.file.has("shortage"))
      document.file.set("shortage", toml_string("backorder"));
  }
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
  if (table.bare_times) document.bare.changeovers = sheet.name();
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

void attach_tables(PlantDocument& document, const fs::path& folder, PlantOptions options) {
  TomlTable& file = document.file;
  require_plant_keys(file);
  read_table_options(file, options.tables);
  if (!options.time_unit.empty()) file.set("time_unit", toml_string(options.time_unit));
  document.units = {file.text("time_unit").value_or(""), options.tables.hours_per_day,
                    working_days(file, options)};
  document.bare.time_unit_stated = file.has("time_unit");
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
  document.bare.beside_units = options.tables.hours_per_day || !options.history.empty();
  if (!file.has("time_unit") && document.bare.beside_units)
    file.set("time_unit", toml_string("day"));
  if (file.has("products") && file.has("product"))
    file.fail("products", "give either products or [[product]], not both");
  if (const fs::path path = pointed_to(file, "products", folder, options.products); !path.empty())
    attach_products(document, Sheet::load(path, options.tables, TableKind::products), options);

  std::vector<std::string> list;
  for (const TomlTable& product : document.products) {
    list.push_back(product.required("name", &TomlTable::text));
    if (list.size() > Plant::max_products) return;  // reading the plant will say so
    if (std::ranges::count(list, list.back()) > 1)
      product.fail("name", fmt::format("duplicate product name '{}'", list.back()));
  }
  if (list.empty()) return;
  const ProductNames names(list);
  if (const std::vector<std::string> twins = names.twins(); !twins.empty() && document.warn)
    document.warn(
        fmt::format("{} differ only in spelling, and are counted as products of their own",
                    quoted_cells(twins)));
  if (!options.history.empty()) attach_history(document, options, names);
  if (!options.changeovers.empty())
    attach_changeovers(document,
                       Sheet::load(options.changeovers, options.tables, TableKind::changeovers),
                       names, false);
  if (!options.changeover_costs.empty())
    attach_changeovers(
        document,
        Sheet::load(options.changeover_costs, options.tables, TableKind::changeover_costs), names,
        true);
}

bool has_table_name(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return extension == ".csv" || extension == ".tsv" || extension == ".tab" || extension == ".txt" ||
         extension == ".ods" || extension.starts_with(".xls");
}

void require_no_workbook(const fs::path& output) {
  const std::string extension = lower_case(output.extension().string());
  if (extension == ".ods" || extension.starts_with(".xls"))
    throw InputError(output.string() +
                     ": selsp writes no workbooks; name a .csv file, which a spreadsheet opens");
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
  const DecodedText decoded =
      decode(read_file(path, TomlTable::max_bytes), path, options.tables.encoding);
  if (decoded.guessed && options.tables.warn)
    options.tables.warn(fmt::format("{}: {}", path.string(), guessed_encoding));
  PlantDocument document = parse_document(decoded.text, path.string());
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
