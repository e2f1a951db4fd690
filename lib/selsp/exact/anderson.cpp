#include "selsp/exact/anderson.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "selsp/core/memory.hpp"
#include "selsp/core/parallel.hpp"

namespace selsp {
namespace {

constexpr std::size_t block_size = 2048;
/// Above the rounding of single-precision inner products.
constexpr double ridge = 1e-6;

template <class Real>
auto block_of(Real* data, std::size_t begin, std::size_t end) {
  using Vector = Eigen::Matrix<std::remove_const_t<Real>, Eigen::Dynamic, 1>;
  return Eigen::Map<std::conditional_t<std::is_const_v<Real>, const Vector, Vector>>(
      data + begin, static_cast<Eigen::Index>(end - begin));
}

}  // namespace

Anderson::Anderson(std::size_t states, int depth)
    : states_(states),
      depth_(depth),
      change_steps_(depth),
      value_steps_(depth),
      gain_steps_(depth),
      mean_steps_(depth),
      gram_(static_cast<std::size_t>(depth) * depth),
      projections_(depth) {
  parallel_each(depth, [&](std::size_t i) {
    grow(change_steps_[i], states);
    grow(value_steps_[i], states);
  });
}

Anderson::Changes Anderson::observe(std::span<const float> changes, double gain) {
  if (pending_) filled_ = std::min(filled_ + 1, depth_);
  Eigen::MatrixXd parts(2 + 2 * filled_, (states_ + block_size - 1) / block_size);
  parallel_blocks(states_, block_size, [&](std::size_t begin, std::size_t end) {
    auto part = parts.col(static_cast<Eigen::Index>(begin / block_size));
    const auto change = block_of(changes.data(), begin, end);
    part[0] = change.sum();
    part[1] = change.squaredNorm();
    if (!pending_) return;
    auto newest = block_of(change_steps_[newest_].data(), begin, end);
    newest += change;
    block_of(value_steps_[newest_].data(), begin, end) += change;
    for (int age = 0; age < filled_; ++age) {
      const auto older = block_of(change_steps_[slot(age)].data(), begin, end);
      part[2 + 2 * age] = older.dot(newest);
      part[3 + 2 * age] = older.dot(change);
    }
  });
  const Eigen::VectorXd sums = parts.rowwise().sum();
  const double mean = sums[0] / static_cast<double>(states_);
  for (int age = 0; age < filled_; ++age) {
    gram_[slot(age) * depth_ + newest_] = gram_[newest_ * depth_ + slot(age)] = sums[2 + 2 * age];
    projections_[slot(age)] = sums[3 + 2 * age];
  }
  gain_steps_[newest_] = gain - last_gain_;
  mean_steps_[newest_] = mean - last_mean_;
  last_gain_ = gain;
  last_mean_ = mean;
  pending_ = false;
  return {.mean = mean, .root_mean_square = std::sqrt(sums[1] / static_cast<double>(states_))};
}

std::vector<double> Anderson::weights() const {
  Eigen::MatrixXd gram(filled_, filled_);
  Eigen::VectorXd projections(filled_);
  for (int i = 0; i < filled_; ++i) {
    projections[i] = projections_[slot(i)];
    for (int j = 0; j < filled_; ++j) gram(i, j) = gram_[slot(i) * depth_ + slot(j)];
    gram(i, i) *= 1 + ridge;
  }
  if (filled_ == 0) return {};
  const Eigen::VectorXd solved = gram.ldlt().solve(projections);
  if (!solved.allFinite()) return {};
  return {solved.begin(), solved.end()};
}

Anderson::Mix Anderson::mix(std::span<double> values, std::span<const float> changes, double step,
                            std::size_t anchor) {
  const std::vector<double> by_age = weights();
  Mix mix{.gain = last_gain_, .mean_change = last_mean_};
  for (int age = 0; age < std::ssize(by_age); ++age) {
    mix.gain -= by_age[age] * gain_steps_[slot(age)];
    mix.mean_change -= by_age[age] * mean_steps_[slot(age)];
  }
  const int next = (newest_ + 1) % depth_;
  const double shift = values[anchor];
  const auto held_back = static_cast<float>(1 - step);
  parallel_blocks(states_, block_size, [&](std::size_t begin, std::size_t end) {
    const auto change = block_of(changes.data(), begin, end);
    Eigen::Matrix<float, Eigen::Dynamic, 1, 0, block_size> move = -held_back * change;
    for (int age = 0; age < std::ssize(by_age); ++age) {
      const auto weight = static_cast<float>(by_age[age]);
      move -= weight * block_of(value_steps_[slot(age)].data(), begin, end);
      if (step < 1)
        move += held_back * weight * block_of(change_steps_[slot(age)].data(), begin, end);
    }
    for (std::size_t i = begin; i < end; ++i) values[i] += move.data()[i - begin] - shift;
    block_of(value_steps_[next].data(), begin, end) = move;
    block_of(change_steps_[next].data(), begin, end) = -change;
  });
  newest_ = next;
  pending_ = true;
  return mix;
}

}  // namespace selsp
