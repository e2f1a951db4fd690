#pragma once

#include "selsp/simulation/line_state.hpp"

namespace selsp {

// What a real line adds to any policy's orders: runs of allowed sizes, and days of rest.

/// Makes an admissible order keep to its product's lot rule: a lot is rounded up, and a run is held
/// to what can be completed within the stock limit. Without room for that, the order idles.
/// `run_made` is what the run that it continues has made.
void fit_to_lot_rule(Order& order, const Plant& plant, const Situation& situation, double run_made);

/// What the run of the order that has just ended lacks of an allowed size.
double run_shortfall(const LineState& line);

/// The machine's days of rest, on a line's clock. Work that is in progress waits, and keeps its
/// setup.
class Rests {
 public:
  explicit Rests(const Plant& plant)
      : week_(plant.week_length()),
        working_(plant.week_length() / 7 * plant.spec().days_per_week) {}

  [[nodiscard]] double length() const { return week_ - working_; }

  /// Sets the line's `work_end`. True if the machine should rest now.
  bool look_ahead(LineState& line);
  /// Serves the customers until the rest is over, or returns false at the tape's end.
  bool pass(LineState& line);
  /// Whether a customer of the last rest would have had the policy asked again.
  [[nodiscard]] bool woken() const { return woken_; }

 private:
  [[nodiscard]] double rest_end(const LineState& line) const {
    return (weeks_ + 1) * week_ - line.tape_start;
  }

  double week_;
  double working_;
  double weeks_ = 0;  ///< That are over.
  bool resting_ = false;
  bool woken_ = false;
};

}  // namespace selsp
