#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "selsp/core/matrix_product.hpp"
#include "selsp/exact/depletion.hpp"

namespace selsp {

/// One product's transition matrix. A small one is stored whole. A large one is stored as its one
/// diagonal pattern and the column for running out, so that memory grows with the levels alone.
class AxisMatrix {
 public:
  /// With `adds_unit`, a unit arrives after the demand; the top level then has no successor.
  AxisMatrix(const Depletion& depletion, bool adds_unit,
             std::ptrdiff_t most_dense = most_dense_levels);

  static constexpr std::ptrdiff_t most_dense_levels = 256;

  [[nodiscard]] std::ptrdiff_t levels() const { return levels_; }

  /// Takes the expectation along the middle axis of an array of `outer` by levels by `inner`.
  /// Large arrays are split over threads.
  void expect(const double* in, double* out, std::size_t outer, std::size_t inner) const;

 private:
  void expect_columns(const double* in, double* out, std::size_t stride, std::size_t count) const;
  void expect_rows(const double* in, double* out, std::size_t count) const;

  std::ptrdiff_t levels_;
  /// The product leaves out so many of the lowest successors and of the highest starts.
  std::ptrdiff_t skipped_ = 0;
  Band band_;
  /// The chance from level i to level j + skipped_ is at origin_ + i + j * successor_step_.
  std::vector<double> chances_;
  std::ptrdiff_t origin_ = 0;
  std::ptrdiff_t successor_step_ = 0;
  /// Of a large matrix: per level, the chance that demand exceeds it.
  std::vector<double> run_out_;
};

/// The expectation under independent moves along all axes of a row-major array: the Kronecker
/// product of the matrices, which is never formed. All three arrays have one size and are distinct.
void expect_jointly(std::span<const AxisMatrix* const> axes, const double* in, double* out,
                    double* scratch);

/// All but the one at `left_out`, if any is.
std::vector<const AxisMatrix*> axes_but(const std::vector<AxisMatrix>& matrices, int left_out = -1);

/// An array that is a sum of one vector per axis, held as two factors of about its root's size.
class SeparableSum {
 public:
  SeparableSum() = default;
  explicit SeparableSum(const std::vector<std::vector<double>>& terms);

  /// array[i] += this[i] + constant, for i in [begin, end).
  void add_to(double* array, std::size_t begin, std::size_t end, double constant) const;

 private:
  std::vector<double> outer_{0};
  std::vector<double> inner_{0};
};

}  // namespace selsp
