#pragma once

#include <cstddef>
#include <string>

namespace selsp {

/// Where a matrix may be non-zero: entry (i, j) only if -below <= j - i <= above.
struct Band {
  static constexpr std::ptrdiff_t full = std::ptrdiff_t{1} << 40;
  std::ptrdiff_t below = full;
  std::ptrdiff_t above = full;
};

/// out = left * right on row-major storage. The bands only let zeros be skipped: the zeros must be
/// stored, and the result is the same without them. `out` may not overlap the factors.
template <class Real>
struct MatrixProduct {
  std::ptrdiff_t rows = 0;
  std::ptrdiff_t depth = 0;
  std::ptrdiff_t columns = 0;
  const Real* left = nullptr;
  std::ptrdiff_t left_stride = 0;
  std::ptrdiff_t left_step =
      1;  ///< Between neighbours in a row; swap with the stride to transpose.
  Band left_band;
  const Real* right = nullptr;
  std::ptrdiff_t right_stride = 0;
  Band right_band;
  Real* out = nullptr;
  std::ptrdiff_t out_stride = 0;
};

/// On one thread, with the widest vector instructions that the processor has. Eigen fixes its
/// instructions at compile time, which would cost a portable build most of its speed here.
void multiply(const MatrixProduct<double>& product);
void multiply(const MatrixProduct<float>& product);

/// The instruction set that `multiply` uses on this processor.
std::string vector_instructions();

}  // namespace selsp
