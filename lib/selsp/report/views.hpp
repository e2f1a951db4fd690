#pragma once

#include "selsp/bound/bound.hpp"
#include "selsp/cyclic/deterministic.hpp"
#include "selsp/methods/catalogue.hpp"
#include "selsp/report/view.hpp"
#include "selsp/spreadsheets/demand_fit.hpp"
#include "selsp/study/results.hpp"
#include "selsp/study/run_study.hpp"
#include "selsp/tasks/check.hpp"
#include "selsp/tasks/comparison.hpp"
#include "selsp/tasks/evaluate.hpp"
#include "selsp/tasks/find.hpp"

// What each command prints.

namespace selsp {

View view_comparison(const Plant& plant, const Comparison& comparison);

View view_solution(const Plant& plant, const Solved& solution);
View view_cyclic(const Plant& plant, const CyclicSolution& solution);
View view_bound(const Plant& plant, const LowerBound& bound);
View view_found(const Plant& plant, const Found& found);
View view_evaluation(const Plant& plant, const SavedPolicy& saved, const Evaluation& evaluation);
View view_advice(const Plant& plant, const Advice& advice);

View view_plant(const Plant& plant, const MethodFit& methods);
View view_fit(const DemandFit& fit);
/// The same view, after how the tables were understood.
View with_tables(View view, const std::vector<TableReading>& readings);
View view_new_file(const std::string& path);

View view_study_plan(const Study& study, const StudyPlan& plan);
View view_study(const Study& study, const StudyResults& results,
                const std::filesystem::path& folder);

View view_saved_policy(const SavedPolicy& saved);
View view_catalogue(const MethodCatalogue& catalogue);

}  // namespace selsp
