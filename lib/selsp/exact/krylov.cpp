#include "selsp/exact/krylov.hpp"

#include <Eigen/Dense>
#include <cmath>
#include <vector>

#include "selsp/core/parallel.hpp"

namespace selsp {
namespace {

constexpr double history_bytes = 3e8;
constexpr Eigen::Index least_history = 20;
constexpr Eigen::Index most_history = 150;
/// Of the values: a probe so small that no choice changes, yet well above rounding.
constexpr double probe_share = 1e-7;

Eigen::Index history_length(std::size_t states) {
  const double fitting = history_bytes / (sizeof(float) * static_cast<double>(states));
  return static_cast<Eigen::Index>(std::min<double>(fitting, most_history));
}

/// Takes the first `count` columns' share out of the next one, and returns those shares.
Eigen::VectorXd orthogonalise(Eigen::MatrixXf& basis, Eigen::Index count) {
  constexpr std::size_t rows_per_task = 8192;
  const auto rows = static_cast<std::size_t>(basis.rows());
  const auto block_of = [&](std::size_t begin, std::size_t end) {
    return basis.middleRows(static_cast<Eigen::Index>(begin),
                            static_cast<Eigen::Index>(end - begin));
  };
  Eigen::MatrixXf parts(count, (rows + rows_per_task - 1) / rows_per_task);
  parallel_blocks(rows, rows_per_task, [&](std::size_t begin, std::size_t end) {
    const auto block = block_of(begin, end);
    parts.col(static_cast<Eigen::Index>(begin / rows_per_task)).noalias() =
        block.leftCols(count).transpose() * block.col(count);
  });
  const Eigen::VectorXf shares = parts.rowwise().sum();
  parallel_blocks(rows, rows_per_task, [&](std::size_t begin, std::size_t end) {
    auto block = block_of(begin, end);
    block.col(count).noalias() -= block.leftCols(count) * shares;
  });
  return shares.cast<double>();
}

}  // namespace

struct KrylovSolver::Workspace {
  Eigen::MatrixXf basis;  ///< Directions need no more precision, since steps are repeated.
  Eigen::VectorXd swept;
  Eigen::VectorXd probe;
  Eigen::VectorXd live;  ///< 0 where the policy never comes, and else 1.
};

bool KrylovSolver::fits(std::size_t states) { return history_length(states) >= least_history; }

KrylovSolver::KrylovSolver(std::size_t states, const std::function<bool(std::size_t)>& visited)
    : linear_(visited), workspace_(std::make_unique<Workspace>()) {
  workspace_->basis.resize(static_cast<Eigen::Index>(states), history_length(states));
  workspace_->live.setOnes(static_cast<Eigen::Index>(states));
  for (std::size_t state = 0; state < states && linear_; ++state)
    workspace_->live.data()[state] = visited(state) ? 1 : 0;
}

KrylovSolver::~KrylovSolver() = default;

// Adding a constant to the values changes nothing, so a direction's mean stands for a change of the
// gain instead.
void KrylovSolver::step(std::span<double> values, double& gain, const Sweep& sweep,
                        double sweep_time, const std::function<bool()>& go_on) {
  Eigen::MatrixXf& basis = workspace_->basis;
  Eigen::VectorXd& swept = workspace_->swept;
  Eigen::VectorXd& probe = workspace_->probe;
  Eigen::Map<Eigen::VectorXd> start(values.data(), std::ssize(values));
  const Eigen::VectorXd& live = workspace_->live;
  const double live_count = live.sum();

  swept = start;
  sweep({swept.data(), values.size()}, gain);
  const double first_residual = (swept - start).norm();
  if (!(first_residual > 0 && std::isfinite(first_residual))) return;
  basis.col(0) = ((swept - start) / first_residual).cast<float>();
  const double reach = (linear_ ? 1 : probe_share) * std::max(start.norm(), first_residual);
  // While the policy may still change, a rough step does as well as an exact one.
  const double wanted = (linear_ ? 1e-4 : 1e-2) * first_residual;

  const Eigen::Index most = basis.cols() - 1;
  Eigen::MatrixXd triangle = Eigen::MatrixXd::Zero(most + 1, most);
  Eigen::VectorXd target = first_residual * Eigen::VectorXd::Unit(most + 1, 0);
  std::vector<Eigen::JacobiRotation<double>> rotations(most);
  Eigen::Index size = 0;
  while (size < most && std::abs(target[size]) > wanted && go_on()) {
    const auto direction = basis.col(size).cast<double>();
    const double mean = direction.sum() / live_count;
    probe = start + reach * (direction - mean * live);
    sweep({probe.data(), values.size()}, gain + reach * mean / sweep_time);
    auto next = basis.col(size + 1);
    next = (direction - mean * live - (probe - swept) / reach).cast<float>();

    auto column = triangle.col(size);
    const double length = next.norm();
    column.head(size + 1) = orthogonalise(basis, size + 1);
    // What little is left of it is then much rounding.
    if (next.norm() < 0.1 * length) column.head(size + 1) += orthogonalise(basis, size + 1);
    column[size + 1] = next.norm();
    if (!column.allFinite()) break;
    if (column[size + 1] > 0) next /= static_cast<float>(column[size + 1]);
    for (Eigen::Index i = 0; i < size; ++i) column.applyOnTheLeft(i, i + 1, rotations[i].adjoint());
    rotations[size].makeGivens(column[size], column[size + 1], &column[size]);
    target.applyOnTheLeft(size, size + 1, rotations[size].adjoint());
    ++size;
  }
  const Eigen::VectorXd weights =
      triangle.topLeftCorner(size, size).triangularView<Eigen::Upper>().solve(target.head(size));
  if (!weights.allFinite()) return;
  probe.setZero(start.size());
  for (Eigen::Index i = 0; i < size; ++i) probe += weights[i] * basis.col(i).cast<double>();
  const double mean = probe.sum() / live_count;
  start += probe - mean * live;
  gain += mean / sweep_time;
}

}  // namespace selsp
