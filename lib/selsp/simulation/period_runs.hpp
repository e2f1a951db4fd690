#pragma once

#include "selsp/simulation/line_state.hpp"

namespace selsp {

/// The way to carry out an order under Timing::periods. What does not fit in the period waits for
/// the next. Where the setup is lost meanwhile, the order ends instead.
class PeriodRuns {
 public:
  /// The order before was for `last_product`.
  void start(LineState& line, int last_product);
  /// False at the line's `work_end`.
  bool work(LineState& line);

 private:
  /// Does what fits in the period. True if that completes the order.
  bool fill_period(LineState& line);
  /// Serves the period's demand. True if the policy is to be asked again.
  bool end_period(LineState& line);

  /// Of the current period; more precise than the clock.
  double used_ = 0;
  /// When the last order ended. If the machine has idled since, the clock says what is used.
  double free_since_ = 0;
};

}  // namespace selsp
