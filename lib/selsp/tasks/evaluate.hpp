#pragma once

#include "selsp/exact/evaluate.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/simulation/simulate.hpp"
#include "selsp/simulation/trace.hpp"
#include "selsp/spreadsheets/table_options.hpp"

// The tasks that take a policy that is there already.

namespace selsp {

/// A saved policy for the plant; a table is read as reorder points and levels. It warns through the
/// options if the policy was computed for other figures.
SharedPolicy open_policy(const MethodCatalogue& catalogue, const Plant& plant,
                         const std::filesystem::path& path, const TableOptions& options);

struct EvaluationRequest {
  enum class Way { simulated, exact, replayed };

  Way way = Way::simulated;
  std::optional<double> horizon;
  std::optional<int> max_sweeps;
};

struct Evaluation {
  std::variant<SimulationResult, ExactEvaluation, Replay> result;
  RuleFacts facts;
  StopReason status = StopReason::finished;
};

Evaluation evaluate(const Plant& plant, const SavedPolicy& saved, const EvaluationRequest& request,
                    const MethodOptions& options);

/// The action in every state that a policy without memory can come to.
struct Decisions {
  StockGrid grid;
  std::vector<Action> actions;
  PeriodPlans plans;  ///< Under Timing::periods, for the states at a period's start.
};

/// Quicker than the decisions themselves.
StockGrid decision_grid(const Plant& plant, const SavedPolicy& saved);
Decisions decisions_of(const Plant& plant, const SavedPolicy& saved);

}  // namespace selsp
