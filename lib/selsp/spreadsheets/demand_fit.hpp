#pragma once

#include <string>
#include <vector>

#include "selsp/plant/plant.hpp"
#include "selsp/spreadsheets/history.hpp"
#include "selsp/spreadsheets/units.hpp"

namespace selsp {

/// One product's demand per time unit.
struct ProductFit {
  std::string name;
  double mean = 0;
  double variance = 0;  ///< Of the sample, so over periods - 1.
  double share_of_zeros = 0;
  DemandLaw law = DemandLaw::compound_poisson;
  // Ways in which its periods are not alike, as every law takes them to be; empty for none.
  std::string silence;
  std::string trend;
  std::string weekday_pattern;

  [[nodiscard]] std::vector<std::string> warnings() const;
};

struct DemandFit {
  Timeline timeline;
  std::string time_unit;
  /// Whether a period of the history is one time unit, so that a plant can draw past periods.
  bool drawable = true;
  std::vector<ProductFit> products;
  /// The one for a plant of all these products.
  DemandLaw law = DemandLaw::history;
  /// Between the products' periods, weighted by their deviations.
  double mean_correlation = 0;
  bool correlated = false;

  /// One for each kind, over all products.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// What turning its periods into time units takes for granted; empty if they are the same.
  [[nodiscard]] std::string assumption() const;
};

/// docs/tables.md gives the rules for the laws and the warnings.
DemandFit fit_demand(const History& history, const UnitConverter& units = {});

/// A product's totals as those of periods of equal length, for a fit that is `drawable`.
std::vector<double> evened_totals(const Timeline& timeline, std::vector<double> totals);

}  // namespace selsp
