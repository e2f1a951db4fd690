#pragma once

#include <string>
#include <vector>

#include "selsp/report/view.hpp"
#include "selsp/tasks/plan.hpp"

namespace selsp {

View view_plan(const Plant& plant, const Plan& plan);
std::string plan_csv(const Plant& plant, const Plan& plan);

// The tables of the text and of the page, each with its header.
std::vector<std::vector<std::string>> run_rows(const Plant& plant, const Plan& plan);
std::vector<std::vector<std::string>> risk_rows(const Plant& plant, const Plan& plan);
/// What the runs are, and when the machine works.
std::string plan_introduction(const Plant& plant, const Plan& plan);
inline constexpr const char* risk_explanation =
    "The risk is the chance of running out before the product's next run delivers, or else before "
    "the plan ends, by simulation. "
    "Planning again as orders come lets the policy react; keeping to this plan does not.";

}  // namespace selsp
