#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "selsp/io/toml_table.hpp"
#include "selsp/plant/plant.hpp"

namespace selsp {

/// Reads a plant file (docs/files.md). Throws InputError with the file, the line and the cause.
Plant load_plant(const std::filesystem::path& path);
Plant parse_plant(std::string_view toml, const std::string& file_name);

/// A plant's keys and values, not yet checked.
struct PlantDocument {
  std::string name;  ///< Unless the file gives one.
  TomlTable file;
  std::vector<TomlTable> products;
};

PlantDocument open_plant(const std::filesystem::path& path);
PlantDocument parse_document(std::string_view toml, const std::string& file_name);
Plant read_plant(const PlantDocument& document);

const std::vector<std::string>& product_keys();
/// The keys, itself among them, of which a product has one at most.
std::vector<std::string> alternatives_to(const std::string& key);

/// TOML that reads back as exactly this plant.
std::string plant_to_toml(const Plant& plant);

}  // namespace selsp
