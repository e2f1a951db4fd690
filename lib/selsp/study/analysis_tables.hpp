#pragma once

#include <vector>

#include "selsp/formats/data_table.hpp"
#include "selsp/study/observations.hpp"

// The tables of docs/studies.md. One that the data cannot give has no rows.

namespace selsp {

/// All of them, those without rows too.
std::vector<DataTable> analyse(const Observations& observations, const AnalysisPlan& plan);

// summary_tables.cpp
DataTable gaps_table(const Arrangement& data);
DataTable means_table(const Arrangement& data);
DataTable groups_table(const Arrangement& data);
DataTable levels_table(const Arrangement& data);
DataTable times_table(const Arrangement& data);

// inference_tables.cpp
DataTable pairs_table(const Arrangement& data);
DataTable rivals_table(const Arrangement& data);
DataTable regression_table(const Arrangement& data);
DataTable anova_table(const Arrangement& data);
/// The model's coefficients, then its quality.
std::vector<DataTable> choice_tables(const Arrangement& data);

}  // namespace selsp
