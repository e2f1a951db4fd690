#pragma once

#include <memory>
#include <vector>

#include "selsp/policy/performance.hpp"
#include "selsp/policy/policy.hpp"
#include "selsp/simulation/demand_tape.hpp"

namespace selsp {

/// The simulator: one replication of a policy on a plant, from the initial stocks with an idle
/// machine. It carries out whole orders. A customer costs it one subtraction and one comparison,
/// and a unit made costs nothing, so its time does not grow with the size of the lots.
class Line {
 public:
  /// The plant must outlive the line.
  Line(const Plant& plant, const Policy& policy);

  /// Runs to the end of the tape. Work in progress goes on with the next one.
  void run(const DemandTape& tape);

  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// Ends a warm-up.
  void clear_tally() { tally_ = Tally(plant_->size()); }

 private:
  enum class Phase { free, idling, setting_up, making };

  void start_order();
  void start_making();
  // Each returns false if the tape ends first.
  bool idle();
  bool set_up();
  bool make();

  /// Serves customers up to `time`, and stops after one who leaves a stock at or below its alarm.
  const CustomerOrder* serve_until(double time);
  /// When `Making`, it also stops at `end`, which customers delay.
  template <bool Making>
  const CustomerOrder* serve_until(double latest, double& end);
  /// Books the shortage, if any; true if the policy asked to be woken.
  bool handle_alarm(const CustomerOrder& customer);
  void lose(const CustomerOrder& customer, double units);

  void set_alarms();

  const Plant* plant_;
  std::unique_ptr<Policy> policy_;
  Tally tally_;
  std::vector<double> stock_;
  std::vector<double> alarms_;
  std::vector<double> delays_;  ///< The unit time for the product being made, 0 for the others.
  bool alarms_raised_ = false;

  int setup_ = no_product;
  Order order_;
  Phase phase_ = Phase::free;
  bool woken_ = false;

  double unit_start_ = 0;  ///< Of the first unit not yet delivered.

  // Times count from the start of the current tape, which keeps them small and precise.
  double now_ = 0;
  double tape_start_ = 0;
  double tape_end_ = 0;
  const CustomerOrder* next_customer_ = nullptr;
};

}  // namespace selsp
