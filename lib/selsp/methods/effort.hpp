#pragma once

#include "selsp/exact/solve.hpp"
#include "selsp/methods/options.hpp"
#include "selsp/search/tune.hpp"
#include "selsp/simulation/simulate.hpp"

namespace selsp {

template <class Value>
Value by_effort(Effort effort, Value quick, Value normal, Value paper) {
  if (effort == Effort::quick) return quick;
  return effort == Effort::normal ? normal : paper;
}

/// A count of evaluations or steps, by the effort and the budget.
template <class Count>
Count budgeted(const MethodOptions& options, Count quick, Count normal, Count paper) {
  const double count =
      options.budget * static_cast<double>(by_effort(options.effort, quick, normal, paper));
  return static_cast<Count>(count < 1 ? 1 : count);
}

/// Many products in fractional quantities: a flow costs several times more to simulate than units.
bool has_halved_budgets(const Plant& plant);

TuningOptions tuning_options(const Plant& plant, const MethodOptions& options);
/// The same for a built-in rule that a planner reads. Only on a paper's design is it not tidied.
TuningOptions tidy_tuning_options(const Plant& plant, const MethodOptions& options);

SolveOptions solve_options(const MethodOptions& options);

/// For scoring on fresh demand. After a stop it is brief, and does not listen for another.
SimulationOptions scoring_options(const Plant& plant, const MethodOptions& options,
                                  StopReason so_far);

}  // namespace selsp
