#pragma once

#include "selsp/analysis/demand_fit.hpp"
#include "selsp/batch/results.hpp"
#include "selsp/cyclic/deterministic.hpp"
#include "selsp/exact/bound.hpp"
#include "selsp/exact/evaluate.hpp"
#include "selsp/exact/solve.hpp"
#include "selsp/report/view.hpp"
#include "selsp/simulation/trace.hpp"
#include "selsp/study/advice.hpp"
#include "selsp/study/compare.hpp"

// What each command prints.

namespace selsp {

View view_comparison(const Plant& plant, const Comparison& comparison);

View view_solution(const Plant& plant, const Solution& solution);
View view_cyclic(const Plant& plant, const CyclicSolution& solution);
View view_bound(const Plant& plant, const LowerBound& bound);
/// A tuned or trained policy with its score on fresh demand.
View view_outcome(const Plant& plant, const std::string& method, const Outcome& outcome,
                  const SimulationResult& score);
View view_evaluation(const Plant& plant, const SavedPolicy& saved, const SimulationResult& result);
View view_evaluation(const Plant& plant, const SavedPolicy& saved, const ExactEvaluation& result);
View view_replay(const Plant& plant, const SavedPolicy& saved, const Replay& replay);
View view_advice(const Plant& plant, const SavedPolicy& saved, const Advice& advice);

View view_plant(const Plant& plant);
View view_fit(const DemandFit& fit);
View view_new_file(const std::string& path);

/// A dry run: `pending` jobs would take so many processor seconds.
View view_study_plan(const Study& study, std::size_t pending, double seconds, int threads);
View view_study(const Study& study, const StudyResults& results,
                const std::filesystem::path& folder);

View view_saved_policy(const SavedPolicy& saved);
View view_catalogue();

}  // namespace selsp
