#pragma once

#include <string>
#include <vector>

#include "selsp/plant/plant.hpp"
#include "selsp/spreadsheets/history.hpp"

namespace selsp {

/// One product's demand per day.
struct ProductFit {
  std::string name;
  double mean = 0;
  double variance = 0;  ///< Of the sample, so over days - 1.
  double share_of_zeros = 0;
  DemandLaw law = DemandLaw::compound_poisson;
  /// Ways in which its days are not alike, as every law takes them to be.
  std::vector<std::string> warnings;
};

struct DemandFit {
  int first_day = 0;
  int days = 0;
  std::vector<ProductFit> products;
  /// The one for a plant of all these products.
  DemandLaw law = DemandLaw::history;
  /// Between the products' days, weighted by their deviations.
  double mean_correlation = 0;
};

/// docs/tables.md gives the rules for the laws and the warnings.
DemandFit fit_demand(const History& history);

}  // namespace selsp
