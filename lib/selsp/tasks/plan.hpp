#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "selsp/methods/saved_policy.hpp"
#include "selsp/plant/work_clock.hpp"
#include "selsp/simulation/outlook.hpp"

namespace selsp {

struct PlanRequest {
  static constexpr double max_days = 1000;

  std::vector<double> stock;
  int setup = no_product;
  double days = 14;  ///< Of the calendar.
  WorkClock::Start start;
  std::uint64_t seed = 1;
};

/// The coming runs at mean demand. Times are in the plant's unit, from now.
struct Plan {
  std::string policy;
  PlanRequest request;
  WorkClock clock;
  double span = 0;
  Outlook outlook;
  std::vector<RunOutRisk> risks;  ///< Per product.
  std::vector<std::string> warnings;
};

/// Throws InputError if the stocks are impossible, or the plant has no calendar.
Plan make_plan(const Plant& plant, const SavedPolicy& saved, const PlanRequest& request);

/// From "2025-03-03" or "2025-03-03 14:30", or today if it is empty; and from "06:00", if that is
/// not empty. Throws InputError.
WorkClock::Start plan_start(const std::string& start, const std::string& day_start);

}  // namespace selsp
