#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// Reads a plant file or a CSV product table (docs/files.md). Throws InputError with the file, the
/// line and the cause.
Plant load_plant(const std::filesystem::path& path);
/// The same from TOML that points to no other file. `file_name` is for messages.
Plant parse_plant(std::string_view toml, const std::string& file_name);

/// TOML that reads back as exactly this plant.
std::string plant_to_toml(const Plant& plant);

}  // namespace selsp
