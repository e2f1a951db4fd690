#pragma once

#include <string>

#include "selsp/report/pages.hpp"

namespace selsp {

// The sections of a page that speak to a planner.

/// What a page is about: the plant's name, or its products if that says nothing.
std::string line_name(const Plant& plant);

std::string recommendation_section(const Plant& plant, const Comparison& comparison,
                                   const Illustrations& drawn);
/// The recommended policy beside the present one, or else the textbook rule.
std::string side_by_side_section(const Plant& plant, const Comparison& comparison);
/// How much any policy could still save.
std::string gap_section(const Plant& plant, const Comparison& comparison);
std::string inputs_section(const Plant& plant, const InputNotes& notes);

}  // namespace selsp
