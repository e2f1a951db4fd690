#pragma once

#include "selsp/policy/policy.hpp"
#include "selsp/policy/tally.hpp"
#include "selsp/simulation/demand_tape.hpp"
#include "selsp/simulation/line_state.hpp"

namespace selsp {

/// The way to carry out an order on any plant: with lots, backorders, fractional quantities, random
/// times and joint runs. It looks at every customer of the product being made.
class GeneralRuns {
 public:
  explicit GeneralRuns(const Plant& plant);

  void begin_tape(const DemandTape& tape, double last_duration);
  /// Before the tally is cleared.
  void forget_shortages(const Tally& tally);

  void start(LineState& line, const Situation& situation);
  /// The order goes on after the machine has rested for so long. A customer may have `woken` it.
  void resume(LineState& line, double rest, bool woken);
  /// Once the setup is done.
  void start_flowing(LineState& line);
  // Each returns false at the line's `work_end`.
  bool flow(LineState& line);
  bool make_lot(LineState& line, Policy* looker);

 private:
  void deliver_until(LineState& line, double time);
  void deliver_flow(LineState& line, double units, double time);
  double drawn_time(double mean, double cv);

  double unit_time_ = 0;    ///< As drawn.
  double paced_units_ = 0;  ///< That are left to be made at that pace.
  double stop_time_ = 0;    ///< Of a lot, or of a flow that is to be interrupted.
  std::vector<double> short_at_last_lot_;
  std::optional<RandomStream> timing_;
};

}  // namespace selsp
