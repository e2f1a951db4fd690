#pragma once

#include <string>

#include "selsp/study/results.hpp"
#include "selsp/tasks/comparison.hpp"
#include "selsp/tasks/illustrate.hpp"

// Whole HTML pages, each of which works offline.

namespace selsp {

/// The comparison must have a recommendation.
std::string comparison_page(const Plant& plant, const Comparison& comparison,
                            const Illustrations& drawn);

std::string study_page(const Study& study, const StudyResults& results);

}  // namespace selsp
