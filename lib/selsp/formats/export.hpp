#pragma once

#include <filesystem>
#include <ostream>

#include "selsp/exact/markov_model.hpp"
#include "selsp/exact/period_plan.hpp"

// Policies and models for other tools. docs/files.md describes the columns.

namespace selsp {

/// An action for every state of the grid, and a value unless `values` is empty.
void write_table_csv(const Plant& plant, const StockGrid& grid, std::span<const Action> actions,
                     std::span<const double> values, std::ostream& out);

/// The same with a period's plan in place of each action.
void write_plans_csv(const Plant& plant, const StockGrid& grid, const PeriodPlans& plans,
                     std::span<const double> values, std::ostream& out);

/// For each function of a piecewise-constant basis, its first and second product and bin.
std::vector<std::string> basis_function_columns(const Plant& plant, int bins, int pair_bins);

/// transitions.mtx, choices.csv and states.csv, into an existing folder.
void write_model(const MarkovModel& model, const SparseSmdp& sparse,
                 const std::filesystem::path& folder);

/// "idle", "setup" or "produce".
const char* action_name(int action, int setup);

}  // namespace selsp
