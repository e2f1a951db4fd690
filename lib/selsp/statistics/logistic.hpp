#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace selsp {

struct LogisticModel {
  /// Those kept. The constant comes after them in the next two members.
  std::vector<std::size_t> factors;
  std::vector<double> coefficients;
  std::vector<double> standard_errors;
  std::vector<double> probabilities;  ///< Per case.
  double log_likelihood = 0;
};

/// By maximum likelihood, for outcomes of 0 or 1 and some of `columns[factor][case]`. Nothing if
/// there is no maximum, as when the factors separate the outcomes.
std::optional<LogisticModel> fit_logistic(const std::vector<std::vector<double>>& columns,
                                          const std::vector<std::size_t>& factors,
                                          std::span<const double> outcomes);

/// From all factors, drops the one with the least Wald statistic for as long as the likelihood
/// ratio test finds no loss at the 5 % level.
std::optional<LogisticModel> stepwise_logistic(const std::vector<std::vector<double>>& columns,
                                               std::span<const double> outcomes);

struct LogisticQuality {
  double likelihood_ratio = 0;  ///< Against the constant alone.
  double cox_snell = 0;
  double nagelkerke = 0;
  double hosmer_lemeshow = 0;  ///< Over tenths of the cases, so with 8 degrees of freedom.
  std::array<std::array<int, 2>, 2> counts{};  ///< [observed][predicted]
};

LogisticQuality judge(const LogisticModel& model, std::span<const double> outcomes);

}  // namespace selsp
