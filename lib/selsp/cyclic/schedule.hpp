#pragma once

#include <optional>
#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// A product as a cyclic schedule sees it: by its mean demand.
struct CyclicItem {
  int product = 0;
  double setup_time = 0;
  double setup_cost = 0;
  double load = 0;
  /// The holding cost per time unit is half this times the time between runs.
  double holding_slope = 0;
};

/// The products with demand. Under a changeover matrix each has its worst setup, so that a schedule
/// is feasible in any order, or with `best_case` its best, so that a bound holds.
std::vector<CyclicItem> cyclic_items(const Plant& plant, bool best_case = false);

/// Item i is made every `multipliers[i]` basic periods, a power of two.
struct BasicPeriodPlan {
  double period = 0;
  std::vector<int> multipliers;
};

/// Setups and holding per time unit, for steady demand.
double cyclic_cost(const std::vector<CyclicItem>& items, const BasicPeriodPlan& plan);
/// The period with the least such cost, whether or not it is feasible.
double cheapest_period(const std::vector<CyclicItem>& items, const std::vector<int>& multipliers);
/// No shorter period has time for the setups.
double shortest_period(const std::vector<CyclicItem>& items, const std::vector<int>& multipliers);

/// When each item's first setup starts; it repeats with the item's cycle. Nothing if the periods
/// overflow. Items go in by rising multiplier and falling length, each into the emptiest period
/// (Wagner and Smits 2004, algorithm 3), or if that fails into the first that has room, which packs
/// some plans that the paper's rule rejects.
std::optional<std::vector<double>> pack(const std::vector<CyclicItem>& items,
                                        const BasicPeriodPlan& plan);

/// The least period from `plan.period` up at which `pack` succeeds, to within a millionth.
double packable_period(const std::vector<CyclicItem>& items, BasicPeriodPlan plan);

/// Doll and Whybark's iteration: powers of two around each item's own economic cycle, alternating
/// with the cheapest period for them. It may not be feasible.
BasicPeriodPlan doll_whybark_plan(const std::vector<CyclicItem>& items);

inline constexpr int highest_multiplier = 256;

}  // namespace selsp
