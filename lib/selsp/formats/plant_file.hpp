#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "selsp/formats/toml_table.hpp"
#include "selsp/plant/plant.hpp"
#include "selsp/spreadsheets/demand_fit.hpp"
#include "selsp/spreadsheets/product_rows.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {

/// Figures of a plant's tables that depend on the time unit, and name none.
struct BareFigures {
  std::vector<BareColumn> columns;  ///< Of the product table.
  std::string changeovers;          ///< The file of such times.
  bool in_mixed_table = false;      ///< Others in the product table name one.
  /// Those, a history or working hours show that the plant's times are real ones.
  bool beside_units = false;
  bool paced_by_clock = false;
  bool time_unit_stated = false;
};

/// A plant's keys and values, not yet checked.
struct PlantDocument {
  std::string name;  ///< Unless the file gives one.
  TomlTable file;
  std::vector<TomlTable> products;
  UnitConverter units;
  // From tables; each is empty without one.
  ChangeoverMatrix changeover_time;
  ChangeoverMatrix changeover_cost;
  std::vector<std::vector<double>> histories;
  int history_weekday = 0;
  /// In place of `histories`, where their periods are not the time unit.
  std::optional<DemandFit> fitted;
  BareFigures bare;
  /// A history's mean and variance replace the products' own.
  bool refit = false;
  /// Told of what is valid but probably not meant. May be unset.
  std::function<void(const std::string&)> warn;
};

PlantDocument parse_document(std::string_view toml, const std::string& file_name);
/// Throws InputError with the file, the line and the cause.
Plant read_plant(const PlantDocument& document);

/// Throws InputError if the file has a key that no plant has.
void require_plant_keys(const TomlTable& file);
/// A number, or text such as "90 min", in the plant's time unit.
std::optional<double> read_quantity(const TomlTable& table, const std::string& key,
                                    const UnitConverter& units);

/// Those that hold one name or number.
const std::vector<std::string>& product_keys();
/// The keys, itself among them, of which a product has one at most.
std::vector<std::string> alternatives_to(const std::string& key);

}  // namespace selsp
