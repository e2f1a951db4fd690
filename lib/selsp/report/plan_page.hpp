#pragma once

#include <string>

#include "selsp/tasks/plan.hpp"

namespace selsp {

/// A Gantt chart, and the tables of the runs and the risks. `remark` comes first.
std::string plan_section(const Plant& plant, const Plan& plan, const std::string& remark);

}  // namespace selsp
