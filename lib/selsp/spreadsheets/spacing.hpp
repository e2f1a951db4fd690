#pragma once

#include <vector>

#include "selsp/spreadsheets/timeline.hpp"

namespace selsp {

struct Spacing {
  TotalPeriod period;
  /// False if orders on single days might fall like this too.
  bool sure = true;
};

/// The period that dates stand for, from their gaps. `days` ascend, and there are two at least.
Spacing spacing_of(const std::vector<int>& days);

/// The weekday of most of them.
int usual_weekday(const std::vector<int>& days);

}  // namespace selsp
