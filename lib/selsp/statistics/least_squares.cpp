#include "selsp/statistics/least_squares.hpp"

#include <Eigen/Cholesky>

namespace selsp {

std::optional<LinearFit> least_squares(const std::vector<std::vector<double>>& columns,
                                       std::span<const double> response,
                                       std::span<const double> weights) {
  using Column = Eigen::Map<const Eigen::VectorXd>;
  const auto cases = std::ssize(response);
  const auto size = std::ssize(columns) + 1;
  Eigen::MatrixXd design = Eigen::MatrixXd::Ones(cases, size);
  for (Eigen::Index j = 0; j + 1 < size; ++j) design.col(j) = Column(columns[j].data(), cases);
  // Columns of one length keep the normal equations well enough conditioned.
  const Column weight(weights.data(), cases);
  const Eigen::VectorXd scale =
      (design.cwiseAbs2().transpose() * weight).cwiseSqrt().cwiseInverse();
  design = design * scale.asDiagonal();
  const Eigen::MatrixXd weighted = weight.asDiagonal() * design;
  const Eigen::LLT<Eigen::MatrixXd> normal(design.transpose().lazyProduct(weighted));
  if (normal.info() != Eigen::Success || !(normal.matrixLLT().diagonal().array() > 1e-5).all())
    return std::nullopt;
  const Eigen::VectorXd solution =
      normal.solve(weighted.transpose() * Column(response.data(), cases));
  const Eigen::VectorXd fitted = design * solution;
  LinearFit fit{.fitted = {fitted.begin(), fitted.end()}};
  for (Eigen::Index j = 0; j < size; ++j) {
    const Eigen::VectorXd inverse = normal.solve(Eigen::VectorXd::Unit(size, j));
    fit.coefficients.push_back(solution[j] * scale[j]);
    fit.variances.push_back(inverse[j] * scale[j] * scale[j]);
  }
  return fit;
}

}  // namespace selsp
