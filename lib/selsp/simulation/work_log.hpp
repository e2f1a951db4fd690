#pragma once

#include <vector>

#include "selsp/policy/policy.hpp"

namespace selsp {

/// What the machine did, run by run, on the line's clock.
struct WorkLog {
  struct Spell {
    bool setup = false;  ///< Or else production.
    double start = 0;
    double end = 0;
  };

  struct Run {
    int product = 0;
    int partner = no_product;
    double quantity = 0;
    double partner_quantity = 0;
    double first_arrival = unlimited;  ///< Of a unit in stock.
    /// In order, and apart where the machine rests or waits for the next period.
    std::vector<Spell> spells;
  };

  void add_spell(bool setup, double start, double end) {
    if (end <= start) return;
    std::vector<Spell>& spells = runs.back().spells;
    if (!spells.empty() && spells.back().setup == setup &&
        start - spells.back().end <= 1e-9 * (1 + end)) {
      spells.back().end = end;
    } else {
      spells.push_back({setup, start, end});
    }
  }

  void add_output(int product, double units, double first_arrival) {
    Run& run = runs.back();
    (product == run.product ? run.quantity : run.partner_quantity) += units;
    if (units > 0 && first_arrival < run.first_arrival) run.first_arrival = first_arrival;
  }

  std::vector<Run> runs;
};

}  // namespace selsp
