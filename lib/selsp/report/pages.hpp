#pragma once

#include <string>
#include <vector>

#include "selsp/spreadsheets/table_reading.hpp"
#include "selsp/study/results.hpp"
#include "selsp/tasks/illustrate.hpp"

namespace selsp {

// Whole HTML pages, each of which works offline.

/// How a command read its input, and all that it warned of.
struct InputNotes {
  std::vector<TableReading> tables;
  std::vector<std::string> warnings;
};

/// The comparison must have a recommendation.
std::string comparison_page(const Plant& plant, const Comparison& comparison,
                            const Illustrations& drawn, const InputNotes& notes);
std::string plan_page(const Plant& plant, const Plan& plan, const InputNotes& notes);
std::string study_page(const Study& study, const StudyResults& results);

}  // namespace selsp
