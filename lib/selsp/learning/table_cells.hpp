#pragma once

#include <functional>

#include "selsp/learning/pairwise_tables.hpp"

namespace selsp {

/// One piecewise-constant function of PairwiseTables, with its weights written out.
struct TableCell {
  enum class Partner { none, stock, time, total };
  /// What the machine is set up for. In a table of two stocks, `other` includes none.
  enum class Setup { other, own, none, partner };

  int product = 0;
  int bin = 0;
  double from = 0;  ///< The bin's lower end. The first bin holds all that is lower too.
  Partner partner = Partner::none;
  int partner_product = no_product;
  int partner_bin = 0;
  double partner_from = 0;
  Setup setup = Setup::other;
  /// Its part in the product's value, in the logit of idling, and in that of each size.
  std::vector<double> weights;
};

void each_table_cell(const PairwiseTables& tables, std::span<const float> weights,
                     const std::function<void(const TableCell&)>& visit);

}  // namespace selsp
