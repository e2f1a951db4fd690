#pragma once

#include <filesystem>
#include <vector>

#include "selsp/batch/study.hpp"
#include "selsp/io/toml_table.hpp"

namespace selsp {

/// The plants of one [[plants]] table, at most `limit`. Paths count from `folder`.
std::vector<StudyPlant> read_study_plants(const TomlTable& table,
                                          const std::filesystem::path& folder, double limit);

}  // namespace selsp
