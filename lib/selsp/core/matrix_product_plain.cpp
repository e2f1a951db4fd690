// The kernel of builds without Highway.

#include <algorithm>

#include "selsp/core/matrix_product.hpp"

namespace selsp {
namespace {

template <class Real>
void multiply_rows(const MatrixProduct<Real>& p) {
  for (std::ptrdiff_t i = 0; i < p.rows; ++i) {
    Real* out = p.out + i * p.out_stride;
    std::fill_n(out, p.columns, Real{0});
    const auto depth_end = std::min(p.depth, i + p.left_band.above + 1);
    for (auto k = std::max<std::ptrdiff_t>(0, i - p.left_band.below); k < depth_end; ++k) {
      const Real factor = p.left[i * p.left_stride + k * p.left_step];
      const Real* right = p.right + k * p.right_stride;
      const auto column_end = std::min(p.columns, k + p.right_band.above + 1);
      for (auto j = std::max<std::ptrdiff_t>(0, k - p.right_band.below); j < column_end; ++j) {
        out[j] += factor * right[j];
      }
    }
  }
}

}  // namespace

void multiply(const MatrixProduct<double>& product) { multiply_rows(product); }
void multiply(const MatrixProduct<float>& product) { multiply_rows(product); }
std::string vector_instructions() { return "none"; }

}  // namespace selsp
