#pragma once

#include "selsp/simulation/line_state.hpp"

namespace selsp {

/// The fast way to carry out an order, for lost sales in whole units at fixed times. It skips the
/// customers of the product being made, unless one might find too little.
class UnitRuns {
 public:
  static bool serves(const Plant& plant) {
    return !plant.backorders() && !plant.lots() &&
           plant.spec().demand == DemandLaw::compound_poisson && !plant.has_random_times() &&
           !plant.rests();
  }

  explicit UnitRuns(const Plant& plant) : delays_(plant.size()) {}

  static void start(LineState& line);
  /// Once the setup is done.
  static void start_making(LineState& line);
  /// False if the tape ends first.
  bool make(LineState& line);

 private:
  std::vector<double> delays_;  ///< The unit time for the product being made, 0 for the others.
};

}  // namespace selsp
