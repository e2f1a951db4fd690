#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "selsp/plant/plant.hpp"

namespace selsp {

/// What is made in one period, in order. A run of no units is a setup alone.
struct PeriodRun {
  int product = 0;
  int units = 0;

  bool operator==(const PeriodRun&) const = default;
  bool operator<(const PeriodRun& other) const {
    return std::tie(product, units) < std::tie(other.product, other.units);
  }
};
using PeriodPlan = std::vector<PeriodRun>;

inline int first_product(const PeriodPlan& plan) {
  return plan.empty() ? no_product : plan.front().product;
}

/// A plan for each state at a period's start. States share them, as there are few.
struct PeriodPlans {
  /// Gives the next state its plan.
  void add(const PeriodPlan& plan) {
    const auto [place, added] =
        places_.try_emplace(plan, static_cast<std::uint32_t>(distinct.size()));
    if (added) distinct.push_back(plan);
    of_state.push_back(place->second);
  }

  [[nodiscard]] const PeriodPlan& operator[](std::size_t state) const {
    return distinct[of_state[state]];
  }

  std::vector<PeriodPlan> distinct;
  std::vector<std::uint32_t> of_state;

 private:
  std::map<PeriodPlan, std::uint32_t> places_;
};

}  // namespace selsp
