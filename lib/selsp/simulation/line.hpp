#pragma once

#include "selsp/simulation/general_runs.hpp"
#include "selsp/simulation/period_runs.hpp"
#include "selsp/simulation/shop_floor.hpp"
#include "selsp/simulation/unit_runs.hpp"

namespace selsp {

/// The simulator: a machine and its stocks, carrying out whole orders on tapes of demand. A
/// customer costs it one subtraction and one comparison, and a unit made costs nothing, so its time
/// does not grow with the size of the lots. It idles and sets up by itself, and leaves production
/// to UnitRuns, GeneralRuns or PeriodRuns. A copy goes on from the same place on the same tape.
class Line {
 public:
  /// The plant must outlive the line.
  Line(const Plant& plant, std::vector<double> stock, int setup);
  Line(const Plant& plant, std::vector<double> stock)
      : Line(plant, std::move(stock), plant.spec().initial_setup) {}

  // Both go before the first tape.
  /// Sets the clock. Under periodic demand the first tape begins with that time's period.
  void start_at(double time);
  /// The log must outlive the line.
  void keep_log(WorkLog& log) { state_.log = &log; }

  /// Follows the policy to the end of the tape. Work in progress goes on with the next one. False
  /// if the policy had to be asked more than `most_decisions` times, which leaves the line of no
  /// use.
  bool run(const DemandTape& tape, Policy& policy, double most_decisions = unlimited);

  // The same, an order at a time.
  void begin_tape(const DemandTape& tape);
  /// What the order would come to now.
  [[nodiscard]] Order fitted(Order order) const;
  /// The machine must be free.
  void start(const Order& order);
  /// Works until the machine is free, or returns false at the tape's end. `looker` may be null.
  bool proceed(Policy* looker);

  [[nodiscard]] const LineState& state() const { return state_; }
  [[nodiscard]] const Tally& tally() const { return state_.tally; }
  [[nodiscard]] const std::vector<double>& stock() const { return state_.stock; }
  /// Since the start.
  [[nodiscard]] double decisions() const { return static_cast<double>(decisions_); }
  /// The tally, but a product that was never in stock has lost just its mean demand. That has the
  /// same expectation, and is right however rare its customers are.
  [[nodiscard]] Tally smoothed_tally() const;
  /// Ends a warm-up, between two tapes.
  void clear_tally();

 private:
  /// `state_.order` has just been given, after one for `last_product`.
  void start_order(const Situation& situation, int last_product);
  void begin_work(const Situation& situation, int last_product);
  bool work(Policy* looker);
  bool work_on_shop_floor(Policy* looker);
  /// False if the tape ends first.
  bool rest();
  /// The order in hand, up to the line's `work_end`.
  bool carry_on(Policy* looker);
  void set_alarms();
  // Each returns false if the tape ends first.
  bool idle();
  bool set_up();

  LineState state_;
  UnitRuns units_;
  // One of these where the fast way does not serve the plant.
  std::optional<GeneralRuns> general_;
  std::optional<PeriodRuns> periods_;
  std::optional<Rests> rests_;
  bool has_lot_rules_;
  double first_moment_ = 0;  ///< On the next tape.
  std::int64_t decisions_ = 0;
};

}  // namespace selsp
