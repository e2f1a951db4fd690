#include "selsp/exact/time_mixture.hpp"

#include <cmath>

#include <fmt/format.h>
#include <Eigen/Eigenvalues>

#include "selsp/core/error.hpp"
#include "selsp/core/text.hpp"

namespace selsp {
namespace {

using TimeParts = std::vector<TimeMixture::Part>;

constexpr double wanted_error = 2e-13;
constexpr int most_time_parts = 400;

/// The trapezoidal rule in the logarithm of the time, which is exact to rounding but long.
TimeParts fine_mixture(double mean, double cv, double order_rate) {
  constexpr double least_weight = 1e-18;
  const double shape = 1 / (cv * cv);
  const double step = 0.3 / std::sqrt(order_rate * longest_likely_time(mean, cv) + shape + 40);
  const double instant = 1e-15 * std::min(mean, 1 / order_rate);
  const auto part_at = [&](int index) -> TimeMixture::Part {
    const double log_ratio = index * step;
    return {std::exp(shape * (log_ratio - std::expm1(log_ratio))), mean * std::exp(log_ratio)};
  };
  TimeParts parts{part_at(0)};
  for (int index = 1; parts.back().weight > least_weight; ++index) parts.push_back(part_at(index));
  parts.push_back(part_at(-1));
  for (int index = -2; parts.back().weight > least_weight && parts.back().duration > instant;
       --index)
    parts.push_back(part_at(index));
  parts.back().weight /=
      -std::expm1(-shape * step);  // for the geometric series of all shorter ones

  long double total = 0;
  for (const TimeMixture::Part& part : parts) total += part.weight;
  for (TimeMixture::Part& part : parts) part.weight = static_cast<double>(part.weight / total);
  return parts;
}

/// Gauss rules in the root of the time, on which scale a Poisson count has an even spread. They
/// come from the Lanczos process on the fine mixture (Golub and Welsch 1969).
class GaussRules {
 public:
  explicit GaussRules(const TimeParts& fine) : roots_(fine.size()), next_(fine.size()) {
    for (int i = 0; i < roots_.size(); ++i) {
      roots_[i] = std::sqrt(fine[i].duration);
      next_[i] = std::sqrt(fine[i].weight);
    }
  }

  TimeParts rule(int count) {
    while (std::ssize(basis_) < count) extend();
    Eigen::SelfAdjointEigenSolver<Matrix> solver;
    solver.computeFromTridiagonal(Eigen::Map<Vector>(diagonal_.data(), count),
                                  Eigen::Map<Vector>(beside_.data(), count - 1));
    TimeParts parts;
    for (int i = 0; i < count; ++i)
      parts.push_back(
          {std::pow(solver.eigenvectors()(0, i), 2), std::pow(solver.eigenvalues()[i], 2)});
    return parts;
  }

 private:
  using Matrix = Eigen::MatrixXd;
  using Vector = Eigen::VectorXd;

  void extend() {
    basis_.push_back(next_.normalized());
    next_ = roots_.cwiseProduct(basis_.back());
    diagonal_.push_back(next_.dot(basis_.back()));
    for (int pass = 0; pass < 2; ++pass) {
      for (const Vector& earlier : basis_) next_ -= next_.dot(earlier) * earlier;
    }
    beside_.push_back(next_.norm());
  }

  Vector roots_;
  Vector next_;
  std::vector<Vector> basis_;
  std::vector<double> diagonal_;
  std::vector<double> beside_;
};

double count_error(const TimeParts& parts, double mean, double cv, double order_rate) {
  const long double shape = 1 / (cv * cv);
  const long double odds = order_rate * mean / shape;
  // Chances are carried as logarithms, since that of no order can underflow.
  long double log_true = -shape * std::log1p(odds);
  std::vector<long double> logs;
  std::vector<long double> log_means;
  for (const auto& [weight, duration] : parts) {
    const long double mean_orders = order_rate * static_cast<long double>(duration);
    logs.push_back(std::log(static_cast<long double>(weight)) - mean_orders);
    log_means.push_back(std::log(mean_orders));
  }

  const double most_orders = 2 * order_rate * longest_likely_time(mean, cv) + 60;
  long double error = 0;
  for (int orders = 1; orders < most_orders; ++orders) {
    const long double log_orders = std::log(static_cast<long double>(orders));
    long double mixed = 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (logs[i] > -50) mixed += std::exp(static_cast<double>(logs[i]));
      logs[i] += log_means[i] - log_orders;
    }
    error += std::abs(mixed - std::exp(log_true));
    log_true += std::log((shape + orders - 1) / orders * odds / (1 + odds));
  }
  return static_cast<double>(error / 2);
}

}  // namespace

double TimeMixture::parts_needed(double mean, double cv, double order_rate) {
  if (cv == 0 || mean == 0) return 1;
  const double shortest = mean * std::max(0.0, 1 - 8 * cv);
  return 3 + 3 * (std::sqrt(order_rate * longest_likely_time(mean, cv)) -
                  std::sqrt(order_rate * shortest));
}

TimeMixture TimeMixture::of(double mean, double cv, double order_rate) {
  if (cv * cv * (1 + order_rate * mean) < 1e-14 || mean == 0) return {{{1, mean}}};
  if (parts_needed(mean, cv, order_rate) <= most_time_parts && order_rate * mean < 1e5) {
    GaussRules rules(fine_mixture(mean, cv, order_rate));
    // Three parts get the time's first two moments right, on which the costs depend.
    for (int count = std::max(3, static_cast<int>(parts_needed(mean, cv, order_rate) / 2));
         count <= most_time_parts; count += 1 + count / 12) {
      TimeMixture mixture{rules.rule(count)};
      mixture.error = count_error(mixture.parts, mean, cv, order_rate);
      if (mixture.error <= wanted_error) return mixture;
    }
  }
  throw TooLargeError(
      fmt::format("a random time in which about {} orders come is too long for the exact model",
                  describe_count(order_rate * mean)));
}

}  // namespace selsp
