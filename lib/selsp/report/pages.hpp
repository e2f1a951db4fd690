#pragma once

#include <string>

#include "selsp/batch/results.hpp"
#include "selsp/study/compare.hpp"

// Whole HTML pages, each of which works offline.

namespace selsp {

/// The comparison must have a policy, and `options` must be those that it was made with.
std::string comparison_page(const Plant& plant, const Comparison& comparison,
                            const MethodOptions& options);

std::string study_page(const Study& study, const StudyResults& results);

}  // namespace selsp
