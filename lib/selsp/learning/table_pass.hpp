#pragma once

#include "selsp/learning/approximator.hpp"
#include "selsp/learning/pairwise_tables.hpp"

namespace selsp {

std::unique_ptr<Approximator::Pass> table_pass(const PairwiseTables& tables, int steps, int rows);

}  // namespace selsp
