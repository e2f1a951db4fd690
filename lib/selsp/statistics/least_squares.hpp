#pragma once

#include <optional>
#include <span>
#include <vector>

namespace selsp {

/// The constant comes after the factors.
struct LinearFit {
  std::vector<double> coefficients;
  /// The diagonal of the inverse of X'WX.
  std::vector<double> variances;
  std::vector<double> fitted;
};

/// Weighted, on `columns[factor][case]` and a constant. Nothing if they are collinear.
std::optional<LinearFit> least_squares(const std::vector<std::vector<double>>& columns,
                                       std::span<const double> response,
                                       std::span<const double> weights);

}  // namespace selsp
