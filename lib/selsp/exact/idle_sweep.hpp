#pragma once

#include <vector>

#include "selsp/exact/factored_model.hpp"

namespace selsp {

/// Solves for the values of the idle machine, given those of leaving idleness. Stocks only fall, so
/// one pass upward does it, and geometric order sizes make each expectation a two-term recurrence.
/// Tiles along a diagonal run in parallel.
class IdleSweep {
 public:
  struct Arrays {
    const double* leave = nullptr;
    double* values = nullptr;  ///< Updated in place.
    float* changes = nullptr;  ///< Out: new less old values.
    double* idling = nullptr;  ///< Out: the value of choosing to idle.
  };

  /// With every stock empty, idling leads nowhere. That loop is followed for `empty_time` per pass;
  /// one order per pass would leave its value far too low for thousands of passes.
  IdleSweep(const FactoredModel& model, double empty_time);

  void run(const Arrays& arrays, double gain, bool optimising);

 private:
  struct Range {
    int begin = 0;
    int end = 0;
  };
  struct Pass {
    Arrays arrays;
    double gain = 0;
    bool optimising = true;
  };

  void sweep_tile(const Pass& pass, const std::vector<Range>& ranges);
  void sweep_line(const Pass& pass, const std::vector<int>& stock, Range range, double* inflow);
  [[nodiscard]] std::size_t face_index(std::size_t cell, int axis) const;

  const FactoredModel& model_;
  std::vector<double> order_rates_;
  std::vector<double> single_unit_chances_;
  double total_rate_;
  double empty_time_;
  /// Per axis, for each line along it: the expected value after an order, at the level reached.
  std::vector<std::vector<double>> faces_;
};

}  // namespace selsp
