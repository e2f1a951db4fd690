#pragma once

#include <filesystem>
#include <vector>

#include "selsp/formats/toml_table.hpp"
#include "selsp/spreadsheets/table_options.hpp"
#include "selsp/study/study.hpp"

namespace selsp {

/// The plants of one [[plants]] table, at most `limit`. Paths count from `folder`.
std::vector<StudyPlant> read_study_plants(const TomlTable& table,
                                          const std::filesystem::path& folder, double limit,
                                          const TableOptions& options);

}  // namespace selsp
