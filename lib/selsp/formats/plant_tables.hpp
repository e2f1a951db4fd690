#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "selsp/formats/plant_file.hpp"
#include "selsp/formats/plant_text.hpp"
#include "selsp/spreadsheets/history.hpp"
#include "selsp/spreadsheets/table_options.hpp"

namespace selsp {

/// What the command line adds to a plant. It goes before what the plant's file says.
struct PlantOptions {
  TableOptions tables;
  std::string time_unit;
  std::filesystem::path products;
  std::filesystem::path changeovers;
  std::filesystem::path changeover_costs;
  std::filesystem::path history;
  const History* history_as_read = nullptr;  ///< Spares reading that file again.
  /// Keys with their values as typed, such as "shortage" and "backorder".
  std::vector<std::pair<std::string, std::string>> changes;
  /// The history's mean and variance replace the products' own.
  bool refit = false;
};

/// Reads the tables that a document points to, from `folder`, and those of the options.
void attach_tables(PlantDocument& document, const std::filesystem::path& folder,
                   PlantOptions options);

/// A plant file or a product table, with all its tables. The options' changes are not made yet.
PlantDocument open_plant(const std::filesystem::path& path, PlantOptions options = {});

/// Throws InputError with the file, the line and the cause.
Plant load_plant(const std::filesystem::path& path, const PlantOptions& options);

bool has_table_name(const std::filesystem::path& path);
/// Throws InputError if an output is named like a workbook, since none is written.
void require_no_workbook(const std::filesystem::path& output);
/// Whether a file is to be read as a table: it has such a name, and selsp did not save it.
bool is_table_file(const std::filesystem::path& path);

}  // namespace selsp
