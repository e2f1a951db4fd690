#pragma once

#include <span>
#include <vector>

#include "selsp/core/estimate.hpp"

namespace selsp {

struct PairedTest {
  Estimate difference;
  double t = 0;
  double p = 1;  ///< Two-sided.
};

/// Student's test of `first[i] - second[i]`, for two or more pairs.
PairedTest paired_t_test(std::span<const double> first, std::span<const double> second);

/// One line of an analysis of variance.
struct Effect {
  std::vector<std::size_t> factors;  ///< Several for an interaction or a whole model.
  double degrees = 0;
  double squares = 0;
  double share = 0;  ///< Of the total sum of squares.
  double f = 0;
  double p = 1;
};

struct Anova {
  std::vector<Effect> effects;
  Effect residual;
};

/// Least squares on numeric factors, `columns[factor][case]`. Each effect is what is lost by
/// leaving that factor out, and the last is the whole model. No effects if the factors are
/// collinear or the cases too few.
Anova linear_anova(const std::vector<std::vector<double>>& columns,
                   std::span<const double> response);

/// All main effects and interactions of `levels[factor][case]`, each counting from 0. Without
/// replicates the highest interaction serves as the residual. No effects unless every combination
/// of levels has equally many cases.
Anova factorial_anova(const std::vector<std::vector<int>>& levels,
                      std::span<const double> response);

/// The chance of at least `value` under the chi-squared distribution.
double chi_squared_tail(double value, double degrees);

}  // namespace selsp
